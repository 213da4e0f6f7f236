namespace FilterGen.Numerics;

/// <summary>Searches along one real variable. All tolerate infinite and discontinuous functions.</summary>
internal static class ScalarSearch
{
    private const double GoldenSection = 0.6180339887498949;

    // On a larger grid, a search for the maximum refines only the peaks that could be it.
    private const int MaxPointsRefinedInFull = 1 << 14;

    // One step of false position in so many is a bisection instead, which bounds the work at a jump.
    private const int BisectionPeriod = 4;

    /// <summary>
    /// The last point in [low, high] where <paramref name="holds"/> is true, by bisection. It must turn false once.
    /// </summary>
    public static double Boundary(Func<double, bool> holds, double low, double high, int halvings = 200)
    {
        for (int step = 0; step < halvings; step++)
        {
            double middle = (low + high) / 2;
            bool canSplit = middle > low && middle < high;
            if (!canSplit)
            {
                break;
            }

            if (holds(middle))
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    /// <summary>
    /// The last point in [low, high] where a rising function is at most zero, in few evaluations: doubling steps from
    /// <paramref name="start"/> bracket it, and the Illinois rule closes in. If the function does not cross zero,
    /// the result is the end at which it comes nearer.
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
        var previous = new Sample(start, function(start));
        Sample latest = previous;
        double step = latest.IsAtMostZero ? firstStep : -firstStep;
        while (latest.IsAtMostZero == previous.IsAtMostZero)
        {
            double end = step > 0 ? high : low;
            if (latest.At == end)
            {
                return latest.At;
            }

            double next = Math.Clamp(latest.At + step, low, high);
            previous = latest;
            latest = new Sample(next, function(next));
            step *= 2;
        }

        return NarrowBracket(function, previous, latest, tolerance);
    }

    /// <summary>
    /// The greatest value of a function over a sorted grid, with each local peak refined between its neighbours.
    /// </summary>
    /// <param name="function">What to search.</param>
    /// <param name="grid">Points close enough to show every peak.</param>
    /// <param name="steps">How many golden sections refine each peak.</param>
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
        double onGrid = values.Length > MaxPointsRefinedInFull ? values.Max() : double.NegativeInfinity;

        // About a crest the function is concave, so it stays under the line through two neighbouring points.
        double Rise(int i, int from, int to) =>
            (values[i] - values[from]) * (grid[to] - grid[i]) / (grid[i] - grid[from]);
        bool IsOutdone(int i, int left, int right) =>
            values[i] + Math.Max(Rise(i, left, right), Rise(i, right, left)) < onGrid;

        for (int i = 0; i < values.Length; i++)
        {
            int left = Math.Max(i - 1, 0);
            int right = Math.Min(i + 1, values.Length - 1);
            best = Math.Max(best, values[i]);
            bool isPeak = values[i] >= Math.Max(values[left], values[right]);
            bool standsOut = values[i] > Math.Min(values[left], values[right]) + flat;
            if (isPeak && standsOut && !IsOutdone(i, left, right))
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
    /// The wanted local peaks of a function whose values on the grid are known. Each is refined when it is enumerated.
    /// </summary>
    /// <param name="function">What to find the peaks of.</param>
    /// <param name="grid">Points in ascending order.</param>
    /// <param name="values">The function at each point of the grid.</param>
    /// <param name="isWanted">Tells from a point of the grid and its value whether to refine and return it.</param>
    /// <param name="steps">How many golden sections refine each peak.</param>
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
        double left = high - (GoldenSection * (high - low));
        double right = low + (GoldenSection * (high - low));
        double leftValue = function(left);
        double rightValue = function(right);
        for (int step = 0; step < steps; step++)
        {
            if (leftValue > rightValue)
            {
                high = right;
                right = left;
                rightValue = leftValue;
                left = high - (GoldenSection * (high - low));
                leftValue = function(left);
            }
            else
            {
                low = left;
                left = right;
                leftValue = rightValue;
                right = low + (GoldenSection * (high - low));
                rightValue = function(right);
            }
        }

        return leftValue > rightValue ? (left, leftValue) : (right, rightValue);
    }

    /// <summary>Closes in on a change of sign by false position, and returns the lower end of the bracket.</summary>
    private static double NarrowBracket(Func<double, double> function, Sample opposite, Sample latest, double tolerance)
    {
        for (int step = 1; Math.Abs(latest.At - opposite.At) > tolerance; step++)
        {
            double share = step % BisectionPeriod == 0 ? 0.5 : SecantShare(latest, opposite, tolerance);
            double at = latest.At + (share * (opposite.At - latest.At));
            var next = new Sample(at, function(at));

            // The Illinois rule halves the value at an end that stays, so that the next step lands nearer to it.
            bool oppositeStays = next.IsAtMostZero == latest.IsAtMostZero;
            opposite = oppositeStays ? opposite with { Value = opposite.Value / 2 } : latest;
            latest = next;
        }

        return Math.Min(opposite.At, latest.At);
    }

    /// <summary>
    /// Where the line between two samples crosses zero, as a share of the way, kept half a tolerance from either end.
    /// </summary>
    private static double SecantShare(Sample from, Sample to, double tolerance)
    {
        double fall = from.Value - to.Value;
        if (!double.IsFinite(fall))
        {
            return 0.5;
        }

        double margin = tolerance / Math.Abs(from.At - to.At) / 2;
        return Math.Clamp(from.Value / fall, margin, 1 - margin);
    }

    /// <summary>A point and the function's value there.</summary>
    private readonly record struct Sample(double At, double Value)
    {
        public bool IsAtMostZero => Value <= 0;
    }
}
