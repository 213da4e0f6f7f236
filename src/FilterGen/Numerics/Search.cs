namespace FilterGen.Numerics;

/// <summary>Searches along one real variable. Both tolerate infinite and discontinuous functions.</summary>
internal static class Search
{
    /// <summary>The last point in [low, high] where <paramref name="holds"/> is true, given that it turns false once.</summary>
    public static double Boundary(Func<double, bool> holds, double low, double high, int halvings = 200)
    {
        for (double middle = (low + high) / 2; halvings-- > 0 && middle > low && middle < high; middle = (low + high) / 2)
        {
            (low, high) = holds(middle) ? (middle, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The greatest value of a function over a sorted grid, with each local peak refined between its neighbours.</summary>
    public static double Maximum(Func<double, double> function, IReadOnlyList<double> grid)
    {
        double[] values = [.. grid.Select(function)];
        double best = double.NegativeInfinity;
        for (int i = 0; i < values.Length; i++)
        {
            int left = Math.Max(i - 1, 0), right = Math.Min(i + 1, values.Length - 1);
            best = Math.Max(best, values[i]);
            if (values[i] >= Math.Max(values[left], values[right]) && values[i] > Math.Min(values[left], values[right]) + 1e-11)
            {
                best = Math.Max(best, GoldenSection(function, grid[left], grid[right]));
            }
        }

        return best;
    }

    private static double GoldenSection(Func<double, double> function, double low, double high)
    {
        const double Ratio = 0.6180339887498949;
        double a = high - (Ratio * (high - low)), b = low + (Ratio * (high - low));
        double atA = function(a), atB = function(b), best = Math.Max(atA, atB);
        for (int step = 0; step < 32; step++)
        {
            if (atA > atB)
            {
                (high, b, atB) = (b, a, atA);
                a = high - (Ratio * (high - low));
                atA = function(a);
            }
            else
            {
                (low, a, atA) = (a, b, atB);
                b = low + (Ratio * (high - low));
                atB = function(b);
            }

            best = Math.Max(best, Math.Max(atA, atB));
        }

        return best;
    }
}
