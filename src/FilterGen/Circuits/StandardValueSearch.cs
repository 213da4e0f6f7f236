namespace FilterGen.Circuits;

/// <summary>
/// Chooses standard values for a fitter's goal. Parts are fixed one at a time, each at the standard value on either
/// side, while those not yet fixed make up for it; the best few choices so far are carried on. Only if no single values
/// are found do capacitors become pairs, and then each pair that can be is made single again.
/// </summary>
/// <param name="steps">The ladder, and the values that it can have.</param>
/// <param name="fitter">For that ladder.</param>
/// <param name="points">How many frequencies its limits have.</param>
/// <param name="cautious">Whether to keep to the exact ladder's response, and not look for a better one.</param>
internal sealed class StandardValueSearch(StandardSteps steps, ValueFitter fitter, int points, bool cautious)
{
    private const double Enough = ResponseLimits.Enough;

    // The work grows with the choices carried, the points and the cube of the parts.
    private const double MaxWork = 2e7;
    private const int MaxChoices = 32;

    private readonly StandardSeries _series = steps.Series;
    private readonly int _width = (int)Math.Clamp(MaxWork / Math.Pow(steps.Parts.Length, 3) / points, 1, MaxChoices);

    private int Steps => cautious ? 0 : 3;

    private double[] Exact => [.. steps.Parts.Select(part => part.Value)];

    private int[] Capacitors => field ??= ByStiffness(PartKind.Capacitor);

    /// <summary>Choices with standard inductors and exact capacitors, the best first.</summary>
    private double[][] Wound =>
        field ??= Dive([Exact], ByStiffness(PartKind.Inductor), Capacitors, _series.Around, _width);

    /// <summary>Choices with one part for each value, the best first.</summary>
    public double[][] Singles() => Dive(Wound, Capacitors, [], _series.Around, _width);

    /// <summary>The best values, in which a capacitor may be the sum of two.</summary>
    public double[] Run()
    {
        if (cautious)
        {
            return WithPairs(Wound[0], Capacitors, _width);
        }

        double[] singles = Singles().Take(1 + (_width / 8)).Select(Polish).MinBy(fitter.Usage)!;
        if (fitter.Usage(singles) <= Enough)
        {
            return singles;
        }

        double[] pairs = WithPairs(fitter.Tune(Wound[0], Capacitors), Capacitors, _width);
        return fitter.Usage(pairs) < fitter.Usage(singles) ? pairs : singles;
    }

    private int[] ByStiffness(PartKind kind) =>
        [
            .. Enumerable
                .Range(0, steps.Parts.Length)
                .Where(part => steps.Parts[part].Kind == kind && !steps.IsKept(part))
                .OrderByDescending(part => (float)fitter.Stiffness(part)),
        ];

    /// <summary>Fixes some parts in turn, and gives the best choices first.</summary>
    private double[][] Dive(
        double[][] choices,
        int[] parts,
        int[] alsoFree,
        Func<double, double[]> candidates,
        int width
    )
    {
        foreach ((int turn, int part) in parts.Index())
        {
            int[] free = [.. parts[(turn + 1)..], .. alsoFree];
            double[][] pinned =
            [
                .. choices
                    .SelectMany(values => candidates(values[part]), (values, value) => (values, value))
                    .ToArray()
                    .AsParallel()
                    .AsOrdered()
                    .Select(choice => fitter.Pin(choice.values, part, choice.value, free, Steps)),
            ];
            choices = [.. pinned.OrderBy(fitter.Usage).Take(width)];
        }

        return choices;
    }

    /// <summary>Moves one part, or two near each other, a step at a time while that helps.</summary>
    private double[] Polish(double[] values)
    {
        const int MaxMoves = 6,
            Hopeless = 3;
        for (int moves = 0; moves < MaxMoves && fitter.Usage(values) < Hopeless; moves++)
        {
            double[] best = steps.Neighbours(values).Prepend(values).MinBy(fitter.Usage)!;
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
        double Sum(double value) => _series.Sums(value).First().Sum();
        double[] Rounded(double[] values) =>
            [.. values.Select((value, i) => capacitors.Contains(i) ? Sum(value) : value)];
        double[] NearSums(double value) =>
            [.. _series.Sums(value).Select(parts => parts.Sum()).DistinctBy(sum => (float)sum).Take(3)];
        double[] best = new[] { Rounded(exact), Dive([exact], capacitors, [], NearSums, width)[0] }.MinBy(
            fitter.Usage
        )!;

        // Where the limits are out of reach, a pair is needed only if it brings them nearer.
        double allowed = fitter.Usage(best) > 1 ? 1.02 * fitter.Usage(best) : Math.Max(Enough, fitter.Usage(best));
        List<int> pairs = [.. capacitors];
        foreach (int part in capacitors.Reverse())
        {
            int[] others = [.. pairs.Where(other => other != part)];
            double[] single = _series
                .Around(best[part])
                .SelectMany(value =>
                    new[]
                    {
                        fitter.Pin(best, part, value, [], 0),
                        Rounded(fitter.Pin(best, part, value, others, Steps)),
                    }
                )
                .MinBy(fitter.Usage)!;
            if (fitter.Usage(single) <= allowed)
            {
                best = single;
                pairs.Remove(part);
            }
        }

        return best;
    }
}
