namespace FilterGen.Circuits;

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

    // Of the closest single values, so many are held to the limits, improved step by step, and shortlisted.
    private const int MaxSingles = 300;
    private const int Starts = 3;
    private const int MaxClosest = 4;

    private readonly ValueJudge _judge;
    private readonly MarginGoal _margin;
    private readonly DesignDistance _distance;
    private readonly double _scatter;
    private readonly double _nearRadius;
    private readonly Shortlist _shortlist;

    private ValueSearch(ValueJudge judge)
    {
        _judge = judge;
        _margin = new MarginGoal(judge.Model, judge.Limits);
        _distance = new DesignDistance(judge.Model, judge.Design, Options.ShiftsPhase);
        _scatter = Options.PartTolerance is { } tolerance ? _distance.Scatter(tolerance) : 0;
        double allowance = Math.Min(_distance.OfWiderBand(NearWidening) + _scatter, MaxNearError);
        _nearRadius = _distance.Of(ExactValues) + allowance;
        _shortlist = new Shortlist(judge, _nearRadius);
    }

    private CircuitOptions Options => _judge.Options;

    private double[] ExactValues => [.. _judge.Model.Values];

    public static ValueChoice Choose(ValueJudge judge)
    {
        if (judge.Options.Series is { } series)
        {
            return new ValueSearch(judge).Standard(series);
        }

        JudgedLadder exact = judge.Judge(judge.Exact);
        bool needsMargin = judge.Options.PartTolerance is not null && exact.Usage > ResponseLimits.Enough;
        return judge.Options.IsIdeal || (exact.Holds && !needsMargin)
            ? new(exact, IsRetuned: false, LossesBreakLimits: false)
            : new ValueSearch(judge).Retuned(exact);
    }

    private ValueChoice Retuned(JudgedLadder exact)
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
        if (!widest.Judged.Holds)
        {
            // The exact values show best what is wrong.
            JudgedLadder shown = widest.Judged.Usage < exact.Usage && widest.Judged.Usage <= 1 ? widest.Judged : exact;
            return new(shown, shown.Ladder != exact.Ladder, LossesBreakLimits([exact, widest.Judged]));
        }

        ValueSet chosen = Narrow(radius => Tuned(Within(radius)), widest.Distance / MaxShrinking, ExactRounds);
        return new(chosen.Judged, !chosen.Values.SequenceEqual(ExactValues), LossesBreakLimits: false);
    }

    private ValueChoice Standard(StandardSeries series)
    {
        var steps = new StandardSteps(_judge.Exact, Options.KeepsInductors, series);
        StandardValueSearch For(IValueGoal goal, bool cautious = false) =>
            new(steps, new ValueFitter(_judge.Model, goal), _judge.Limits.Hertz.Length, cautious);
        ValueSet Found(double[] values) => Set(values, steps.LadderOf(values));
        ValueSet Approached(double[] values) => Found(steps.Descend(values, _distance.Of, Fits));

        double[][] closest = ClosestSingles(steps, For(new NearGoal(_distance, _nearRadius)));
        foreach (double[] values in closest.Where(Fits).Take(MaxClosest))
        {
            _shortlist.Add(Approached(values));
        }

        double least = _distance.Of(closest[0]);
        if (Options.PartTolerance is null && _shortlist.Best is { } plain && _shortlist.IsNear(plain))
        {
            return new(plain.Judged, IsRetuned: false, LossesBreakLimits: false);
        }

        List<ValueSet> widest = [Found(For(_margin).Run())];
        if (widest[0].Judged.Usage > ResponseLimits.Enough)
        {
            widest.Add(Found(For(_margin, cautious: true).Run()));
        }

        foreach (ValueSet set in widest)
        {
            _shortlist.Add(set);
            _shortlist.Add(Fits(set.Values) ? Approached(set.Values) : set);
        }

        if (_shortlist.Best is not { } best)
        {
            return Nearest([.. widest.Select(set => set.Judged)]);
        }

        ValueSet Search(double radius)
        {
            double[] values = For(Within(radius)).Run();
            if (Fits(values))
            {
                _shortlist.Add(Approached(values));
            }

            return Found(values);
        }

        // Pairs can come closer than any single values.
        bool hasPairs = best.Parts > ExactValues.Length || least > _nearRadius;
        ValueSet chosen = Narrow(Search, hasPairs ? best.Distance / Math.Sqrt(MaxShrinking) : least, StandardRounds);
        return new(chosen.Judged, IsRetuned: !_shortlist.IsNear(chosen), LossesBreakLimits: false);
    }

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
        const double WorthwhileRatio = 1.1;
        ValueSet Best() => _shortlist.Best!;
        bool Improves(double radius)
        {
            ValueSet before = Best();
            ValueSet found = search(radius);
            if (Fits(found.Values))
            {
                _shortlist.Add(found);
            }

            return Best() != before;
        }

        if (!_shortlist.IsNear(Best()) && !Improves(_nearRadius))
        {
            tooSmall = Math.Max(tooSmall, _nearRadius);
        }

        for (int round = 0; round < rounds && Best().Distance > WorthwhileRatio * tooSmall; round++)
        {
            double radius = Math.Sqrt(tooSmall * Best().Distance);
            tooSmall = Improves(radius) ? tooSmall : radius;
        }

        if (Options.PartTolerance is not { } tolerance)
        {
            return Best();
        }

        ValueSet closest = Best();
        double grown = Math.Max(closest.Distance + _scatter, YieldGrowth * closest.Distance);
        double allowed = _shortlist.IsNear(closest) ? Math.Min(grown, _nearRadius) : grown;
        Improves(allowed);
        return _shortlist.BestForYield(allowed, tolerance) ?? Best();
    }

    /// <summary>Where losses alone break the limits, the values nearest the exact ones show that best.</summary>
    private ValueChoice Nearest(JudgedLadder[] misses)
    {
        bool lossesBreakLimits = LossesBreakLimits(misses);
        JudgedLadder chosen = lossesBreakLimits ? misses[^1] : misses.MinBy(miss => miss.Usage)!;
        return new(chosen, IsRetuned: false, lossesBreakLimits);
    }

    private bool LossesBreakLimits(JudgedLadder[] tried) =>
        Options.HasLosses && tried.All(ladder => ladder.Usage > 1) && _margin.Usage(ExactValues) > 1;

    private bool Fits(double[] values) => _margin.Usage(values) <= ResponseLimits.Enough;

    private JointGoal Within(double radius) => new(_margin, new NearGoal(_distance, radius));

    private ValueSet Set(double[] values, Ladder ladder) => new(values, ladder, _distance.Of(values), _judge);
}
