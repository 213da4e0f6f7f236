using FilterGen.Circuits.Netlists;
using FilterGen.Circuits.Parts;

namespace FilterGen.Circuits.Ladders;

/// <summary>The values that a circuit is built with.</summary>
/// <param name="Chosen">Those that keep the limits; failing that, those that best show by how much they miss.</param>
/// <param name="IsRetuned">Whether they leave the design to keep the limits.</param>
/// <param name="LossesBreakLimits">Whether the exact values miss the limits by their losses, beyond mending.</param>
internal sealed record ValueChoice(JudgedLadder Chosen, bool IsRetuned, bool LossesBreakLimits);

/// <summary>
/// Finds the values closest to the design among those that keep a circuit's limits. A search for the widest margin
/// shows whether any do. It is then repeated within ever smaller distances of the design.
/// </summary>
internal sealed class ValueSearch
{
    // A circuit is near its design if it is no further off than the design would be with a band this much wider.
    // That allows a sharp filter more than a gentle one, whose shape is the reason for choosing it.
    private const double NearWidening = 0.03;
    private const double MaxNearError = 0.25;

    // For a higher yield, the error may grow by the parts' own scatter, which would hide it, or else by 3 dB.
    private const double YieldGrowth = 1.41;

    // The radius shrinks by bisection of its logarithm. Standard values are slow to search, and few.
    private const int ExactRounds = 6;
    private const int StandardRounds = 2;
    private const double MaxShrinking = 16;

    // Narrowing stops when the best distance is within this ratio of one that is too small.
    private const double WorthwhileRatio = 1.1;

    // Of the closest single values, so many are held to the limits, improved step by step, and shortlisted.
    private const int MaxSingles = 300;
    private const int Starts = 3;
    private const int MaxClosest = 4;

    private readonly ValueJudge _judge;
    private readonly ResponseLimits _limits;
    private readonly MarginGoal _margin;
    private readonly DesignDistance _distance;
    private readonly double _scatter;
    private readonly double _nearRadius;
    private readonly Shortlist _shortlist;

    private ValueSearch(
        ValueJudge judge,
        ResponseLimits limits,
        DesignDistance distance,
        double scatter,
        double nearRadius
    )
    {
        _judge = judge;
        _limits = limits;
        _margin = new MarginGoal(judge.Model, limits);
        _distance = distance;
        _scatter = scatter;
        _nearRadius = nearRadius;
        _shortlist = new Shortlist(nearRadius);
    }

    private CircuitOptions Options => _judge.Options;

    private double[] ExactValues => [.. _judge.Model.Values];

    public static ValueChoice Choose(ValueJudge judge)
    {
        if (judge.Options.Series is { } series)
        {
            return Prepare(judge).ChooseStandard(series);
        }

        JudgedLadder exact = judge.Judge(judge.Exact);
        bool needsMargin = judge.Options.PartTolerance is not null && exact.Usage > ResponseLimits.Enough;
        return judge.Options.IsIdeal || (exact.Holds && !needsMargin)
            ? new(exact, IsRetuned: false, LossesBreakLimits: false)
            : Prepare(judge).Retune(exact);
    }

    /// <summary>Works out how far from the design a circuit may lie and still be near it.</summary>
    private static ValueSearch Prepare(ValueJudge judge)
    {
        DesignDistance distance = DesignDistance.Prepare(judge.Model, judge.Design, judge.Options.ShiftsPhase);
        double scatter = judge.Options.PartTolerance is { } tolerance ? distance.Scatter(tolerance) : 0;
        double allowance = Math.Min(distance.OfWiderBand(NearWidening) + scatter, MaxNearError);
        double nearRadius = distance.Of([.. judge.Model.Values]) + allowance;
        return new ValueSearch(judge, judge.LimitsOn(judge.Design.Grid), distance, scatter, nearRadius);
    }

    /// <summary>Chooses values that need not be standard.</summary>
    private ValueChoice Retune(JudgedLadder exact)
    {
        // Coupled resonators keep their equal inductors.
        int[] free = _judge.Exact.IndicesOf(part => part.Kind == PartKind.Capacitor || !Options.KeepsInductors);
        ValueSet Tuned(IValueGoal goal)
        {
            double[] values = new ValueFitter(_judge.Model, goal).Tune(ExactValues, free);
            return Set(values, _judge.Exact.With(values));
        }

        ValueSet widest = Tuned(_margin);
        _shortlist.Add(widest);
        JudgedLadder judged = widest.Judge();
        if (!judged.Holds)
        {
            // The exact values show best what is wrong.
            JudgedLadder shown = judged.Usage < exact.Usage && judged.Usage <= 1 ? judged : exact;
            return new(shown, IsRetuned: shown.Ladder != exact.Ladder, LossesBreakLimits([exact, judged]));
        }

        ValueSet chosen = Narrow(radius => Tuned(Within(radius)), widest.Distance / MaxShrinking, ExactRounds);
        return new(chosen.Judge(), IsRetuned: !chosen.Values.SequenceEqual(ExactValues), LossesBreakLimits: false);
    }

    private ValueChoice ChooseStandard(StandardSeries series)
    {
        var steps = new StandardSteps(_judge.Exact, Options.KeepsInductors, series);
        double[][] closest = ClosestSingles(steps, SearchFor(steps, new NearGoal(_distance, _nearRadius)));
        foreach (double[] values in closest.Where(Fits).Take(MaxClosest))
        {
            _shortlist.Add(Approached(steps, values));
        }

        if (Options.PartTolerance is null && _shortlist.FindBest() is { } plain && _shortlist.IsNear(plain))
        {
            return new(plain.Judge(), IsRetuned: false, LossesBreakLimits: false);
        }

        List<ValueSet> widest = ShortlistWidestMargins(steps);
        if (_shortlist.FindBest() is not { } best)
        {
            return NearestMiss([.. widest.Select(set => set.Judge())]);
        }

        // Pairs can come closer than any single values.
        double leastOfSingles = _distance.Of(closest[0]);
        bool hasPairs = best.PartCount > ExactValues.Length || leastOfSingles > _nearRadius;
        double tooSmall = hasPairs ? best.Distance / Math.Sqrt(MaxShrinking) : leastOfSingles;
        ValueSet chosen = Narrow(radius => SearchWithin(steps, radius), tooSmall, StandardRounds);
        return new(chosen.Judge(), IsRetuned: !_shortlist.IsNear(chosen), LossesBreakLimits: false);
    }

    /// <summary>Searches for the widest margin, and if that is too narrow, again with caution.</summary>
    private List<ValueSet> ShortlistWidestMargins(StandardSteps steps)
    {
        List<ValueSet> widest = [Set(steps, SearchFor(steps, _margin).Run())];
        if (widest[0].Judge().Usage > ResponseLimits.Enough)
        {
            widest.Add(Set(steps, SearchFor(steps, _margin, cautious: true).Run()));
        }

        foreach (ValueSet set in widest)
        {
            _shortlist.Add(set);
            ShortlistApproach(steps, set.Values);
        }

        return widest;
    }

    private ValueSet SearchWithin(StandardSteps steps, double radius)
    {
        double[] values = SearchFor(steps, Within(radius)).Run();
        ShortlistApproach(steps, values);
        return Set(steps, values);
    }

    private void ShortlistApproach(StandardSteps steps, double[] values)
    {
        if (Fits(values))
        {
            _shortlist.Add(Approached(steps, values));
        }
    }

    /// <summary>Steps towards the design for as long as the values keep the limits.</summary>
    private ValueSet Approached(StandardSteps steps, double[] values) =>
        Set(steps, steps.Descend(values, _distance.Of, Fits));

    private StandardValueSearch SearchFor(StandardSteps steps, IValueGoal goal, bool cautious = false) =>
        new(steps, new ValueFitter(_judge.Model, goal), _limits.Hertz.Length, cautious);

    /// <summary>Single standard values, the closest first, whether or not they keep the limits.</summary>
    private double[][] ClosestSingles(StandardSteps steps, StandardValueSearch search)
    {
        // Plain combinations find what the search misses where parts can make up for each other in more than one way.
        double[][] found = [.. search.Singles().Concat(steps.Combinations()).OrderBy(_distance.Of).Take(MaxSingles)];
        double[][] closer = [.. found.Take(Starts).Select(start => steps.Descend(start, _distance.Of))];
        return [.. closer.Concat(found).Concat(closer.SelectMany(steps.Neighbours)).OrderBy(_distance.Of)];
    }

    /// <summary>Looks for values that rank higher than the best so far, and then chooses.</summary>
    /// <param name="search">Gives the values with the widest margin within a radius of the design.</param>
    /// <param name="tooSmall">A radius within which there are probably none.</param>
    /// <param name="rounds">How many radii to try.</param>
    private ValueSet Narrow(Func<double, ValueSet> search, double tooSmall, int rounds)
    {
        if (!_shortlist.IsNear(Best()))
        {
            bool cameNearer = TryImprove(search(_nearRadius));
            if (!cameNearer)
            {
                tooSmall = Math.Max(tooSmall, _nearRadius);
            }
        }

        for (int round = 0; round < rounds && Best().Distance > WorthwhileRatio * tooSmall; round++)
        {
            double radius = Math.Sqrt(tooSmall * Best().Distance);
            bool cameNearer = TryImprove(search(radius));
            if (!cameNearer)
            {
                tooSmall = radius;
            }
        }

        return Options.PartTolerance is { } tolerance ? WidenForYield(search, tolerance) : Best();
    }

    /// <summary>Gives up a little closeness to the design, where that raises the yield.</summary>
    private ValueSet WidenForYield(Func<double, ValueSet> search, double tolerance)
    {
        ValueSet closest = Best();
        double grown = Math.Max(closest.Distance + _scatter, YieldGrowth * closest.Distance);
        double allowed = _shortlist.IsNear(closest) ? Math.Min(grown, _nearRadius) : grown;
        TryImprove(search(allowed));

        double YieldOf(Ladder ladder, int trials) => _judge.EstimateYield(ladder, _limits, tolerance, trials);
        return _shortlist.FindBestForYield(allowed, YieldOf) ?? Best();
    }

    /// <summary>Shortlists values that keep the limits, and returns whether they are the new best.</summary>
    private bool TryImprove(ValueSet found)
    {
        ValueSet before = Best();
        if (Fits(found.Values))
        {
            _shortlist.Add(found);
        }

        return Best() != before;
    }

    private ValueSet Best() =>
        _shortlist.FindBest() ?? throw new InvalidOperationException("No values keep the limits yet.");

    /// <summary>Where losses alone break the limits, the values nearest the exact ones show that best.</summary>
    private ValueChoice NearestMiss(JudgedLadder[] misses)
    {
        bool lossesBreakLimits = LossesBreakLimits(misses);
        JudgedLadder chosen = lossesBreakLimits ? misses[^1] : misses.OrderBy(miss => miss.Usage).First();
        return new(chosen, IsRetuned: false, lossesBreakLimits);
    }

    private bool LossesBreakLimits(JudgedLadder[] tried) =>
        Options.HasLosses && tried.All(ladder => ladder.Usage > 1) && _margin.Usage(ExactValues) > 1;

    private bool Fits(double[] values) => _margin.Usage(values) <= ResponseLimits.Enough;

    private JointGoal Within(double radius) => new(_margin, new NearGoal(_distance, radius));

    private ValueSet Set(double[] values, Ladder ladder) => new(values, ladder, _distance.Of(values), _judge);

    private ValueSet Set(StandardSteps steps, double[] values) => Set(values, steps.LadderOf(values));
}
