using FilterGen.Circuits.Netlists;
using FilterGen.Design.Iir;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;

namespace FilterGen.Circuits.Ladders;

/// <summary>Finds the ladder for a filter: it plans ladders of exact parts, and makes those parts real.</summary>
internal static class LadderSearch
{
    // How many orders to try for a circuit whose parts or topology miss the mask.
    private const int MaxPlans = 4;

    // With finite zeros only synthesis shows whether there is a ladder, and beyond this order that takes seconds.
    private const int HighestOrderToCount = 31;

    private const double MaxPoleQForDefaultDigits = 1e6;

    /// <summary>
    /// The first circuit that meets the mask. Failing that, the nearest, whose check then shows by how much it misses.
    /// </summary>
    /// <param name="filter">What the specification asks for.</param>
    /// <param name="design">That filter's analog design.</param>
    /// <param name="options">What the target asks for.</param>
    public static LadderCircuit Realise(PrototypeFilter filter, AnalogDesign design, CircuitOptions options)
    {
        List<LadderPlan> tried = [];
        List<LadderCircuit> misses = [];

        // Another ladder with the same response can suit the standard values or the losses better.
        foreach (Effort effort in new[] { Effort.Best, Effort.LeastSpread })
        {
            var planner = new LadderPlanner(filter, design, options, effort);
            foreach (LadderPlan plan in planner.Plans().Take(MaxPlans))
            {
                if (tried.Exists(other => HaveEqualValues(plan.Ladder, other.Ladder)))
                {
                    continue;
                }

                LadderCircuit circuit = Build(filter, options, plan);
                if (options.IsIdeal || circuit.MeasureFit() is not { IsMet: false })
                {
                    return circuit;
                }

                tried.Add(plan);
                misses.Add(circuit);
            }

            if (misses.Count == 0)
            {
                throw Refusal(filter, design, options, planner.Obstacle!);
            }
        }

        return misses.OrderBy(circuit => circuit.Limits.Usage(circuit.Model)).First();
    }

    /// <summary>Makes a plan's parts real.</summary>
    public static LadderCircuit Build(PrototypeFilter filter, CircuitOptions options, LadderPlan plan)
    {
        bool isCoupled = options.Topology == Topology.Coupled;
        LadderPlan aligned = isCoupled ? CoupledResonators.Aligned(filter, plan) : plan;
        double lossHz = LossFrequency(filter, options);
        Losses losses = Losses.Of(options, lossHz);
        var judge = new ValueJudge(filter, options, aligned, losses);
        ValueChoice choice = ValueSearch.Choose(judge);

        int digits = DigitsFor(aligned.Design);
        WiredLadder wired = WiredLadder.Wire(choice.Chosen.Ladder, losses, digits);
        return new LadderCircuit(filter, options, aligned, choice, wired)
        {
            Exact = isCoupled ? null : WiredLadder.Wire(aligned.Ladder, Losses.None, digits),
            ExactValuesHold = !choice.IsRetuned || judge.Judge(judge.Exact).Holds,
            LossHz = lossHz,
            Limits = judge.LimitsOn(choice.Chosen.Grid),
            Simulator = wired.Terminated(aligned.Design),
            Model = new ChainModel(wired.Ladder, losses),
        };
    }

    /// <summary>
    /// The number of parts in the ideal ladder with the load that it needs; null where there is none, or it would take
    /// long to tell.
    /// </summary>
    /// <param name="filter">What the specification asks for.</param>
    /// <param name="primary">That filter's design. If it is digital, the analog one has yet to be made.</param>
    public static int? CountParts(PrototypeFilter filter, IPrototypeDesign primary)
    {
        try
        {
            AnalogDesign design = primary as AnalogDesign ?? filter.DesignAnalog();
            Characteristic characteristic = design.Prototype.Characteristic;

            // Without finite zeros a ladder always exists, and has a part for each pole.
            if (characteristic is { TransmissionZeros.IsEmpty: true, Order: <= LadderPlanner.MaxOrder })
            {
                return characteristic.Order * filter.Band.EdgeCount();
            }

            if (characteristic.Order > HighestOrderToCount)
            {
                return null;
            }

            var planner = new LadderPlanner(filter, design, new CircuitOptions(), Effort.Any);
            return planner.Plans().FirstOrDefault()?.Ladder.Parts.Count();
        }
        catch (CannotMeetException)
        {
            return null;
        }
    }

    /// <summary>Whether two ladders agree to the digits that a netlist keeps.</summary>
    private static bool HaveEqualValues(Ladder first, Ladder second)
    {
        static IEnumerable<double> Rounded(Ladder ladder) =>
            ladder.Parts.Select(part => SpiceNumber.AsPrinted(part.Value));

        return Rounded(first).SequenceEqual(Rounded(second));
    }

    private static int DigitsFor(AnalogDesign design) =>
        design.Poles.Max(Roots.Q) < MaxPoleQForDefaultDigits ? SpiceNumber.DefaultDigits : SpiceNumber.MaxDigits;

    /// <summary>Where the parts have their Q: by default, at the geometric mean of the passband's edges.</summary>
    private static double LossFrequency(PrototypeFilter filter, CircuitOptions options)
    {
        ImmutableArray<double> edges = filter.Mask?.PassEdges ?? ((EdgeSizing)filter.Sizing).Edges;
        return options.QFrequencyHz ?? Math.Exp(edges.Average(Math.Log));
    }

    private static CannotMeetException Refusal(
        PrototypeFilter filter,
        AnalogDesign design,
        CircuitOptions options,
        Obstacle obstacle
    )
    {
        int order = design.Prototype.Characteristic.Order;
        string key = obstacle.IsNegativePart && !filter.Family.NamedZeros.IsEmpty ? "zeros" : obstacle.Key;
        string remedy = obstacle.Remedy ?? new NearestSpecification(filter, order, options).Remedy(obstacle);
        return new CannotMeetException(key, Invariant($"order {order} has no such ladder: {obstacle.Reason}"), remedy);
    }
}
