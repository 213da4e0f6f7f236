using FilterGen.Circuits.Netlists;
using FilterGen.Circuits.Parts;

namespace FilterGen.Circuits.Ladders;

/// <summary>
/// Chooses standard values for a fitter's goal. Parts are fixed one at a time, each at the standard value on either
/// side, while those not yet fixed make up for it; the best few choices so far are carried on. Only if no single values
/// are found do capacitors become pairs, and then each pair that can be is made single again.
/// </summary>
/// <param name="steps">The ladder, and the values that it can have.</param>
/// <param name="fitter">The fitter for that ladder.</param>
/// <param name="points">How many frequencies its limits have.</param>
/// <param name="cautious">Whether to keep to the exact ladder's response, and not look for a better one.</param>
internal sealed class StandardValueSearch(StandardSteps steps, ValueFitter fitter, int points, bool cautious)
{
    private const double Enough = ResponseLimits.Enough;

    // The work grows with the choices carried, the points and the cube of the parts.
    private const double MaxWork = 2e7;
    private const int MaxChoices = 32;

    // Of the single values that are found, the best one and this share of the others are polished.
    private const int ChoicesPerPolish = 8;
    private const int MaxPolishingMoves = 6;
    private const double HopelessUsage = 3;

    private const int SumsPerCapacitor = 3;

    // Where the limits are out of reach, a pair is kept only if a single value would raise the usage by more than this.
    private const double MinGainOfPair = 1.02;

    private readonly StandardSeries _series = steps.Series;

    // How many choices are carried on.
    private readonly int _width = (int)Math.Clamp(MaxWork / Math.Pow(steps.Parts.Length, 3) / points, 1, MaxChoices);

    private int FittingSteps => cautious ? 0 : 3;

    /// <summary>Choices with one part for each value, the best first.</summary>
    public double[][] Singles() => FixCapacitors(FixInductors(), _series.Around);

    /// <summary>The best values, in which a capacitor may be the sum of two.</summary>
    public double[] Run()
    {
        double[][] withInductors = FixInductors();
        if (cautious)
        {
            return WithPairs(withInductors[0]);
        }

        double[][] found = FixCapacitors(withInductors, _series.Around);
        double[] singles = BestOf(found.Take(1 + (_width / ChoicesPerPolish)).Select(Polish));
        if (fitter.Usage(singles) <= Enough)
        {
            return singles;
        }

        double[] pairs = WithPairs(fitter.Tune(withInductors[0], ByStiffness(PartKind.Capacitor)));
        return fitter.Usage(pairs) < fitter.Usage(singles) ? pairs : singles;
    }

    /// <summary>The first of the choices with the least usage.</summary>
    private double[] BestOf(IEnumerable<double[]> choices) => choices.OrderBy(fitter.Usage).First();

    /// <summary>The free parts of a kind, those on which the response depends most first.</summary>
    private int[] ByStiffness(PartKind kind) =>
        [
            .. Enumerable
                .Range(0, steps.Parts.Length)
                .Where(part => steps.Parts[part].Kind == kind && !steps.IsKept(part))
                .OrderByDescending(part => (float)fitter.Stiffness(part)),
        ];

    /// <summary>Choices with standard inductors and exact capacitors, the best first.</summary>
    private double[][] FixInductors()
    {
        double[] exact = [.. steps.Parts.Select(part => part.Value)];
        return BeamSearch([exact], ByStiffness(PartKind.Inductor), ByStiffness(PartKind.Capacitor), _series.Around);
    }

    private double[][] FixCapacitors(double[][] choices, Func<double, double[]> candidates) =>
        BeamSearch(choices, ByStiffness(PartKind.Capacitor), alsoFree: [], candidates);

    /// <summary>Fixes some parts in turn, and gives the best choices first.</summary>
    private double[][] BeamSearch(double[][] choices, int[] parts, int[] alsoFree, Func<double, double[]> candidates)
    {
        foreach ((int turn, int part) in parts.Index())
        {
            int[] free = [.. parts[(turn + 1)..], .. alsoFree];
            (double[] Values, double Pinned)[] branches =
            [
                .. choices.SelectMany(values => candidates(values[part]), (values, value) => (values, value)),
            ];
            double[][] fitted =
            [
                .. branches
                    .AsParallel()
                    .AsOrdered()
                    .Select(branch => fitter.Pin(branch.Values, part, branch.Pinned, free, FittingSteps)),
            ];
            choices = [.. fitted.OrderBy(fitter.Usage).Take(_width)];
        }

        return choices;
    }

    /// <summary>Moves one part, or two near each other, a step at a time while that helps.</summary>
    private double[] Polish(double[] values)
    {
        for (int moves = 0; moves < MaxPolishingMoves && fitter.Usage(values) < HopelessUsage; moves++)
        {
            double[] best = BestOf(steps.Neighbours(values).Prepend(values));
            if (best == values)
            {
                break;
            }

            values = best;
        }

        return values;
    }

    /// <summary>Makes each exact capacitor a standard one or a pair.</summary>
    private double[] WithPairs(double[] exact)
    {
        double[] NearSums(double value) =>
            [.. _series.Sums(value).Select(parts => parts.Sum()).DistinctBy(sum => (float)sum).Take(SumsPerCapacitor)];

        int[] capacitors = ByStiffness(PartKind.Capacitor);
        double[] paired = BestOf([RoundedToSums(exact, capacitors), FixCapacitors([exact], NearSums)[0]]);
        return WithoutNeedlessPairs(paired, capacitors);
    }

    /// <summary>Tries a single value for each capacitor, the least critical first.</summary>
    private double[] WithoutNeedlessPairs(double[] best, int[] capacitors)
    {
        double usage = fitter.Usage(best);
        double allowed = usage > 1 ? MinGainOfPair * usage : Math.Max(Enough, usage);
        List<int> pairs = [.. capacitors];
        foreach (int part in capacitors.Reverse())
        {
            // The other pairs either stay as they are, or make up for the change.
            int[] others = [.. pairs.Where(other => other != part)];
            List<double[]> singles = [];
            foreach (double value in _series.Around(best[part]))
            {
                singles.Add(fitter.Pin(best, part, value, free: [], steps: 0));
                singles.Add(RoundedToSums(fitter.Pin(best, part, value, others, FittingSteps), capacitors));
            }

            double[] single = BestOf(singles);
            if (fitter.Usage(single) <= allowed)
            {
                best = single;
                pairs.Remove(part);
            }
        }

        return best;
    }

    private double[] RoundedToSums(double[] values, int[] capacitors) =>
        [.. values.Select((value, i) => capacitors.Contains(i) ? _series.Sums(value).First().Sum() : value)];
}
