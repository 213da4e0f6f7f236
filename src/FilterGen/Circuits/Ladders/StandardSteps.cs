using FilterGen.Circuits.Netlists;
using FilterGen.Circuits.Parts;

namespace FilterGen.Circuits.Ladders;

/// <summary>The standard values that a ladder's parts can take, and the small moves between them.</summary>
/// <param name="ladder">With exact values.</param>
/// <param name="keepsInductors">Whether those are chosen already.</param>
/// <param name="series">The values that can be had.</param>
internal sealed class StandardSteps(Ladder ladder, bool keepsInductors, StandardSeries series)
{
    // Two parts move together only if they are within this many places of each other.
    private const int Reach = 4;
    private const int MaxMoves = 12;

    // Every combination is tried of this many values for each part, or of fewer until there are few enough.
    private const int MaxValuesPerPart = 5;
    private const int MaxCombinations = 8000;

    private static readonly int[] UpOrDown = [-1, 1];

    public ImmutableArray<LcPart> Parts { get; } = [.. ladder.Parts];

    public StandardSeries Series => series;

    public bool IsKept(int part) => keepsInductors && Parts[part].Kind == PartKind.Inductor;

    /// <summary>A capacitor whose value is no standard one becomes two in parallel.</summary>
    public Ladder LadderOf(double[] values) => ladder.Substitute((_, part) => StandardBranch(part, values[part]));

    /// <summary>Every combination of the standard values nearest the exact ones; of a long ladder, only one.</summary>
    public IEnumerable<double[]> Combinations()
    {
        int free = Enumerable.Range(0, Parts.Length).Count(part => !IsKept(part));
        int each = Enumerable.Range(1, MaxValuesPerPart).Last(count => Math.Pow(count, free) <= MaxCombinations);
        IEnumerable<double[]> combinations =
        [
            [],
        ];
        foreach ((int index, LcPart part) in Parts.Index())
        {
            double[] values = IsKept(index) ? [part.Value] : series.Nearest(part.Value, each);
            combinations = combinations.SelectMany(_ => values, (head, value) => (double[])[.. head, value]);
        }

        return combinations;
    }

    /// <summary>The values with one part, or two near each other, moved by a step.</summary>
    public IEnumerable<double[]> Neighbours(double[] values) =>
        from first in Enumerable.Range(0, values.Length)
        from second in Enumerable.Range(first, Math.Min(Reach, values.Length - first))
        where !IsKept(first) && !IsKept(second)
        from step in UpOrDown
        from other in second == first ? [0] : UpOrDown
        select Moved(Moved(values, first, step), second, other);

    /// <summary>Moves to the cheapest neighbour while that lowers a cost.</summary>
    public double[] Descend(double[] values, Func<double[], double> cost) => Descend(values, cost, _ => true);

    /// <summary>Moves to the cheapest neighbour that is allowed, while that lowers a cost.</summary>
    public double[] Descend(double[] values, Func<double[], double> cost, Func<double[], bool> isAllowed)
    {
        for (int move = 0; move < MaxMoves; move++)
        {
            // Costs are compared in single precision, so that rounding decides no move.
            float present = (float)cost(values);
            double[]? better = Neighbours(values)
                .Select(next => (Values: next, Cost: (float)cost(next)))
                .Where(next => next.Cost < present)
                .OrderBy(next => next.Cost)
                .Select(next => next.Values)
                .FirstOrDefault(isAllowed);
            if (better is null)
            {
                break;
            }

            values = better;
        }

        return values;
    }

    private Branch StandardBranch(int index, double value)
    {
        LcPart part = Parts[index];
        if (part.Kind == PartKind.Capacitor && series.Sums(value).First() is [var larger, var smaller])
        {
            return new Combination(InSeries: false, new LcPart(part.Kind, larger), new LcPart(part.Kind, smaller));
        }

        return IsKept(index) ? part : new LcPart(part.Kind, series.Nearest(value));
    }

    private double[] Moved(double[] values, int part, int steps)
    {
        double[] moved = [.. values];
        moved[part] = steps == 0 ? values[part] : series.Step(values[part], steps);
        return moved;
    }
}
