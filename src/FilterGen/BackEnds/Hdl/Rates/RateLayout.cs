using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Rtl;
using FilterGen.BackEnds.Hdl.Submodules;

namespace FilterGen.BackEnds.Hdl.Rates;

/// <summary>The submodules of a chain, or of its last kernels, with what they take together.</summary>
/// <param name="Goal">The hardware and its clock.</param>
internal sealed record RateLayout(CoreGoal Goal)
{
    // At this power, a core that is 10% over the device is as bad as one that is twice as large.
    private const double ExcessPower = 8;

    // Sums of shares of a clock must not gain a whole one from a rounding error.
    private const double RoundingTolerance = 1e-9;

    public ImmutableArray<Submodule> Submodules { get; private init; } = [];

    public ModuleEstimate RoughEstimate { get; private init; }

    /// <summary>For each input of the first submodule, while the output takes a beat a clock.</summary>
    public double ClocksPerInput { get; private init; } = 1;

    public int Interval => WholeClocks(ClocksPerInput);

    /// <summary>In logic cells. What is too slow for the clock, or too large for the device, counts for more.</summary>
    public double Price =>
        PriceIfItFits * Math.Pow(Math.Max(RoughEstimate.On(Goal.Fpga.Device)?.Share ?? 0, 1), ExcessPower);

    private double PriceIfItFits { get; init; }

    public static int WholeClocks(double clocks) => (int)Math.Ceiling(clocks - RoundingTolerance);

    /// <summary>The price that it would have with more hardware.</summary>
    public double PriceWith(ModuleEstimate more) => With(more).Price;

    /// <summary>This layout with more submodules ahead of it.</summary>
    public RateLayout After(ImmutableArray<Submodule> earlier) =>
        earlier.Reverse().Aggregate(this, (layout, submodule) => layout.After(submodule));

    private RateLayout After(Submodule earlier)
    {
        RateLayout larger = With(earlier.RoughEstimate);
        return larger with
        {
            Submodules = [earlier, .. Submodules],
            ClocksPerInput = earlier.ClocksPerInput(ClocksPerInput),
        };
    }

    private RateLayout With(ModuleEstimate more)
    {
        (Resources area, double cells, double periodNs) = more;
        Resources priced = Goal.Fpga.Device is { PacksCells: true } ? area with { Luts = cells, FlipFlops = 0 } : area;
        return this with
        {
            RoughEstimate = RoughEstimate + more,
            PriceIfItFits = PriceIfItFits + (Goal.Fpga.Prices.Of(priced) * Goal.PenaltyForPeriod(periodNs)),
        };
    }
}
