namespace FilterGen.Numerics;

/// <summary>Searches along one real variable. All tolerate infinite and discontinuous functions.</summary>
internal static class Search
{
    /// <summary>
    /// The last point in [low, high] where <paramref name="holds"/> is true, given that it turns false once.
    /// </summary>
    public static double Boundary(Func<double, bool> holds, double low, double high, int halvings = 200)
    {
        for (
            double middle = (low + high) / 2;
            halvings-- > 0 && middle > low && middle < high;
            middle = (low + high) / 2
        )
        {
            (low, high) = holds(middle) ? (middle, high) : (low, middle);
        }

        return low;
    }

    /// <summary>
    /// The last point in [low, high] where a rising function is at most zero, in few evaluations: doubling steps from
    /// <paramref name="start"/> bracket it, and the Illinois rule closes in. Where there is no such turn, the nearer
    /// end.
    /// </summary>
    public static double Root(
        Func<double, double> function,
        double start,
        double low,
        double high,
        double tolerance,
        double firstStep = 1
    )
    {
        (double At, double Value) near = (start, function(start)),
            far = near;
        for (double step = near.Value <= 0 ? firstStep : -firstStep; (near.Value <= 0) == (far.Value <= 0); step *= 2)
        {
            if (far.At == (step > 0 ? high : low))
            {
                return far.At;
            }

            double next = Math.Clamp(far.At + step, low, high);
            (near, far) = (far, (next, function(next)));
        }

        for (int turn = 1; Math.Abs(far.At - near.At) > tolerance; turn++)
        {
            // Every fourth step halves the bracket, which bounds the work at a jump.
            double share = far.Value / (far.Value - near.Value),
                least = tolerance / Math.Abs(far.At - near.At) / 2;
            share =
                turn % 4 != 0 && double.IsFinite(far.Value - near.Value) ? Math.Clamp(share, least, 1 - least) : 0.5;
            double next = far.At + (share * (near.At - far.At)),
                value = function(next);
            (near, far) = (
                (value <= 0) == (far.Value <= 0) ? near with { Value = near.Value / 2 } : far,
                (next, value)
            );
        }

        return Math.Min(near.At, far.At);
    }

    /// <summary>
    /// The greatest value of a function over a sorted grid, with each local peak refined between its neighbours.
    /// </summary>
    /// <param name="function">What to search.</param>
    /// <param name="grid">Points close enough to show every peak.</param>
    /// <param name="steps">Of golden section, for each peak.</param>
    /// <param name="flat">A peak that stands out less than this is taken for rounding.</param>
    public static double Maximum(
        Func<double, double> function,
        IReadOnlyList<double> grid,
        int steps = 32,
        double flat = 1e-11
    )
    {
        double[] values = [.. grid.Select(function)];
        double best = double.NegativeInfinity;
        for (int i = 0; i < values.Length; i++)
        {
            int left = Math.Max(i - 1, 0),
                right = Math.Min(i + 1, values.Length - 1);
            best = Math.Max(best, values[i]);
            if (
                values[i] >= Math.Max(values[left], values[right])
                && values[i] > Math.Min(values[left], values[right]) + flat
            )
            {
                best = Math.Max(best, Peak(function, grid[left], grid[right], steps).Value);
            }
        }

        return best;
    }

    /// <summary>
    /// Every local peak of a function over a sorted grid, each refined between its neighbours. The ends count.
    /// </summary>
    public static IEnumerable<(double At, double Value)> Peaks(
        Func<double, double> function,
        IReadOnlyList<double> grid
    ) => Peaks(function, grid, [.. grid.Select(function)], (_, _) => true, steps: 16);

    /// <summary>
    /// Only some local peaks, from values that are known already. It refines each as it is asked for.
    /// </summary>
    /// <param name="function">What to find the peaks of.</param>
    /// <param name="grid">Sorted.</param>
    /// <param name="values">The function at each point of the grid.</param>
    /// <param name="isWanted">Tells from a point of the grid and its value whether to refine and return it.</param>
    /// <param name="steps">Of golden section.</param>
    public static IEnumerable<(double At, double Value)> Peaks(
        Func<double, double> function,
        IReadOnlyList<double> grid,
        double[] values,
        Func<double, double, bool> isWanted,
        int steps
    )
    {
        for (int i = 0; i < values.Length; i++)
        {
            int left = Math.Max(i - 1, 0);
            int right = Math.Min(i + 1, values.Length - 1);
            if (values[i] >= Math.Max(values[left], values[right]) && isWanted(grid[i], values[i]))
            {
                (double At, double Value) peak = Peak(function, grid[left], grid[right], steps);
                yield return peak.Value > values[i] ? peak : (grid[i], values[i]);
            }
        }
    }

    /// <summary>The one peak between two points, by golden section.</summary>
    public static (double At, double Value) Peak(Func<double, double> function, double low, double high, int steps = 32)
    {
        const double Ratio = 0.6180339887498949;
        double a = high - (Ratio * (high - low)),
            b = low + (Ratio * (high - low));
        double atA = function(a),
            atB = function(b);
        for (int step = 0; step < steps; step++)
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
        }

        return atA > atB ? (a, atA) : (b, atB);
    }
}
