using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Hdl;

/// <summary>A core for a target's keys, with the datapath that it is built from.</summary>
/// <param name="Filter">The datapath.</param>
/// <param name="Core">The hardware.</param>
/// <param name="Estimate">Its size and speed.</param>
/// <param name="Notes">Why it has this architecture.</param>
internal sealed record ArchitectureChoice(
    FixedPointFilter Filter,
    Core Core,
    CoreEstimate Estimate,
    ImmutableArray<string> Notes
)
{
    /// <summary>
    /// Takes the architecture that is named; else, with a clock, the smallest that sustains the sample rate; else the
    /// parallel one.
    /// </summary>
    /// <param name="request">The target's keys.</param>
    /// <param name="sampleRate">The filter's rate in hertz.</param>
    /// <param name="datapathFor">Gives the datapath for the costs of one architecture.</param>
    public static ArchitectureChoice Choose(
        HdlRequest request,
        double sampleRate,
        Func<CostModel, FixedPointFilter> datapathFor
    )
    {
        List<ArchitectureChoice> built = [];
        List<CannotMeetException> refusals = [];
        List<string> verdicts = [];
        foreach (Architecture architecture in Candidates(request))
        {
            try
            {
                var goal = new CoreGoal(request.Fpga, architecture, sampleRate, request.ClockHz, request.Priority);
                ArchitectureChoice choice = Build(goal, datapathFor);
                built.Add(choice);
                verdicts.Add(Verdict(choice.Estimate));
            }
            catch (CannotMeetException refusal)
            {
                refusals.Add(refusal);
                verdicts.Add($"{architecture.Key()} cannot be used, since {refusal.Cause}");
            }
        }

        if (built.MinBy(choice => Rank(choice.Estimate)) is not { } best)
        {
            throw refusals[0];
        }

        if (request is not { Architecture: null, ClockHz: { } clockHz })
        {
            return best;
        }

        string reasons = string.Join("; ", verdicts);
        return best with
        {
            Notes = [$"For a clock of {Quantity.Hertz(clockHz)}, {best.Core.Key} is chosen: {reasons}."],
        };
    }

    private static Architecture[] Candidates(HdlRequest request) =>
        request switch
        {
            { Architecture: { } named } => [named],
            { ClockHz: null } => [Architecture.Parallel],
            { Fpga.Device.DspBlocks: 0 } => [Architecture.Multiplierless, Architecture.Serial],
            _ => [Architecture.Multiplierless, Architecture.Parallel, Architecture.Serial],
        };

    private static ArchitectureChoice Build(CoreGoal goal, Func<CostModel, FixedPointFilter> datapathFor)
    {
        FixedPointFilter filter = datapathFor(new HardwareCostModel(goal));
        Core core = CoreBuilder.BuildCheapest(filter.Chain, goal).Core;
        CoreEstimate estimate = core.Estimate();
        Throughput.Require(estimate);
        return new(filter, core, estimate, Notes: []);
    }

    /// <summary>Ranks by how far a core is over the device, then by how far under the clock, then by size.</summary>
    private static (double Excess, double Lateness, double Price) Rank(CoreEstimate estimate) =>
        (
            Math.Max(estimate.DeviceUse, 1),
            Math.Max(Lateness(estimate), 1),
            estimate.Core.Goal.Fpga.Prices.Of(estimate.Area)
        );

    /// <summary>The ratio of the clock that a core needs to one that is safe.</summary>
    private static double Lateness(CoreEstimate estimate) =>
        estimate.HasDevice ? estimate.Core.NeededHz / estimate.SafeHz : 0;

    private static string Verdict(CoreEstimate estimate)
    {
        int dspBlocks = estimate.Area.DspBlocks;
        string blocks = dspBlocks == 0 ? "" : $" and {Quantity.Count(dspBlocks, "DSP block")}";
        string fault = estimate switch
        {
            { Fits: false } => ", but too large for the device",
            { ReachesClock: false } => ", but too slow for the clock",
            _ when Lateness(estimate) > 1 => ", but with little speed to spare",
            _ => "",
        };
        return $"{estimate.Core.Key} about {Quantity.Count(estimate.LogicCells, "logic cell")}{blocks}{fault}";
    }
}
