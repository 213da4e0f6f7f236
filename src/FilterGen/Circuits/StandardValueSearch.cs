namespace FilterGen.Circuits;

/// <summary>
/// Chooses standard values that keep a ladder within its limits. Parts are fixed one at a time, each at the standard value
/// on either side, while those not yet fixed make up for it; the best few choices so far are carried on. Only if no single
/// values are found do capacitors become pairs, and then each pair that can be is made single again.
/// </summary>
/// <param name="ladder">With exact values.</param>
/// <param name="keepsInductors">Whether those are chosen already.</param>
/// <param name="fitter">For that ladder.</param>
/// <param name="series">The values that can be had.</param>
/// <param name="points">How many frequencies the limits have.</param>
/// <param name="cautious">Whether to keep to the exact ladder's response, and not look for another within the limits.</param>
internal sealed class StandardValueSearch(Ladder ladder, bool keepsInductors, ValueFitter fitter, StandardSeries series, int points, bool cautious)
{
    private const double Enough = ResponseLimits.Enough;

    // The work grows with the choices carried, the points and the cube of the parts.
    private const double MostWork = 2e7;
    private const int MostChoices = 32;

    private readonly ImmutableArray<Part> _parts = [.. ladder.Parts];

    private int Steps => cautious ? 0 : 3;

    public Ladder Run()
    {
        int[] inductors = keepsInductors ? [] : ByStiffness(PartKind.Inductor), capacitors = ByStiffness(PartKind.Capacitor);
        int width = (int)Math.Clamp(MostWork / Math.Pow(_parts.Length, 3) / points, 1, MostChoices);
        double[][] wound = Dive([[.. _parts.Select(part => part.Value)]], inductors, capacitors, series.Around, width);
        double[]? singles = cautious ? null : Dive(wound, capacitors, [], series.Around, width).Take(1 + (width / 8)).Select(Polish).MinBy(fitter.Usage);
        double[] best = singles is not null && fitter.Usage(singles) <= Enough
            ? singles
            : new[] { singles, WithPairs(cautious ? wound[0] : fitter.Tune(wound[0], capacitors), capacitors, width) }.OfType<double[]>().MinBy(fitter.Usage)!;
        return ladder.Substitute((part, i) => part.Kind == PartKind.Capacitor && series.Sums(best[i]).First() is [var larger, var smaller]
            ? new Combination(InSeries: false, part with { Value = larger }, part with { Value = smaller })
            : IsKept(i) ? part : part with { Value = series.Nearest(best[i]) });
    }

    private bool IsKept(int part) => keepsInductors && _parts[part].Kind == PartKind.Inductor;

    private int[] ByStiffness(PartKind kind) => [.. Enumerable.Range(0, _parts.Length).Where(i => _parts[i].Kind == kind).OrderByDescending(i => (float)fitter.Stiffness(i))];

    /// <summary>Fixes some parts in turn, and gives the best choices first.</summary>
    private double[][] Dive(double[][] choices, int[] parts, int[] alsoFree, Func<double, double[]> candidates, int width)
    {
        foreach ((int turn, int part) in parts.Index())
        {
            int[] free = [.. parts[(turn + 1)..], .. alsoFree];
            double[][] pinned = [.. choices.SelectMany(values => candidates(values[part]), (values, value) => (values, value)).ToArray()
                .AsParallel().AsOrdered().Select(choice => fitter.Pin(choice.values, part, choice.value, free, Steps))];
            choices = [.. pinned.OrderBy(fitter.Usage).Take(width)];
        }

        return choices;
    }

    /// <summary>Moves one part, or two near each other, a step at a time while that helps.</summary>
    private double[] Polish(double[] values)
    {
        const int Reach = 4, MostMoves = 6, Hopeless = 3;
        IEnumerable<double[]> Neighbours(double[] around) =>
            from first in Enumerable.Range(0, around.Length)
            from second in Enumerable.Range(first, Math.Min(Reach, around.Length - first))
            where !IsKept(first) && !IsKept(second)
            from up in new[] { -1, 1 }
            from other in second == first ? [0] : new[] { -1, 1 }
            select around.Select((value, i) => i == first ? series.Step(value, up) : i == second ? series.Step(value, other) : value).ToArray();

        for (int moves = 0; moves < MostMoves && fitter.Usage(values) < Hopeless; moves++)
        {
            double[] best = Neighbours(values).Prepend(values).MinBy(fitter.Usage)!;
            if (best == values)
            {
                break;
            }

            values = best;
        }

        return values;
    }

    private double[] WithPairs(double[] exact, int[] capacitors, int width)
    {
        double Sum(double value) => series.Sums(value).First().Sum();
        double[] Rounded(double[] values) => [.. values.Select((value, i) => capacitors.Contains(i) ? Sum(value) : value)];
        double[] NearSums(double value) => [.. series.Sums(value).Select(parts => parts.Sum()).DistinctBy(sum => (float)sum).Take(3)];
        double[] best = new[] { Rounded(exact), Dive([exact], capacitors, [], NearSums, width)[0] }.MinBy(fitter.Usage)!;

        // Where the limits are out of reach, a pair is needed only if it brings them nearer.
        double allowed = fitter.Usage(best) > 1 ? 1.02 * fitter.Usage(best) : Math.Max(Enough, fitter.Usage(best));
        List<int> pairs = [.. capacitors];
        foreach (int part in capacitors.Reverse())
        {
            int[] others = [.. pairs.Where(other => other != part)];
            double[] single = series.Around(best[part]).SelectMany(value => new[] { fitter.Pin(best, part, value, [], 0), Rounded(fitter.Pin(best, part, value, others, Steps)) }).MinBy(fitter.Usage)!;
            if (fitter.Usage(single) <= allowed)
            {
                best = single;
                pairs.Remove(part);
            }
        }

        return best;
    }
}
