using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>What one FPGA has.</summary>
/// <param name="Luts">Or logic cells, each with one LUT.</param>
/// <param name="DspBlocks">May be none.</param>
/// <param name="WideBits">Of one signed factor of a DSP block.</param>
/// <param name="NarrowBits">Of the other.</param>
/// <param name="RamBlocks">How many.</param>
/// <param name="RamBits">In each.</param>
/// <param name="RamWidth">The widest word of one.</param>
internal sealed record Device(
    int Luts,
    int DspBlocks,
    int WideBits,
    int NarrowBits,
    int RamBlocks,
    int RamBits,
    int RamWidth
)
{
    /// <summary>Whether a LUT and a flip-flop share one output, so that packed cells set what fits.</summary>
    public bool PacksCells { get; init; }

    public int FlipFlopsPerLut { get; init; } = 1;

    public int FlipFlops => Luts * FlipFlopsPerLut;
}

/// <summary>An FPGA's delays in nanoseconds, and the clocks to aim for where a specification names none.</summary>
/// <param name="LogicNs">A LUT, with the route to it.</param>
/// <param name="CarryNs">A bit of a carry chain.</param>
/// <param name="RegisterNs">A register's output and its set-up.</param>
/// <param name="DspNs">A multiply.</param>
/// <param name="LoopHz">The search pays area to bring feedback loops up to this.</param>
/// <param name="PipelineHz">What is outside them is cut for this, unless a loop is slower.</param>
internal sealed record Timing(
    double LogicNs = 1.6,
    double CarryNs = 0.15,
    double RegisterNs = 1,
    double DspNs = 5,
    double LoopHz = 60e6,
    double PipelineHz = 110e6
)
{
    /// <summary>How many times faster than these delays the device's fastest speed grade may run.</summary>
    public double FastestGrade { get; init; } = 1;

    /// <summary>How many times faster than its estimate a routed serial core can be counted on to run.</summary>
    public double SerialLead { get; init; } = 1;
}

/// <summary>Prices in logic cells, of the core that a datapath becomes.</summary>
/// <param name="AdderBit">A bit of an adder.</param>
/// <param name="RegisterBit">A bit of a register, which often shares a cell with an adder.</param>
internal sealed record HardwareCosts(double AdderBit = 1, double RegisterBit = 0.5) : CostModel
{
    // Each place widens a coefficient's adders by a bit, which is about this share of one.
    private const double WeightOfAPlace = 1.0 / 32;

    // The share of a given clock's period that is planned for, since routing varies.
    private const double Planned = 0.85;

    // Being 10% too slow is then as bad as being twice as large.
    private const double HurriedPower = 8;

    /// <summary>A bit of the inverters ahead of a carry chain that cannot subtract by itself.</summary>
    public double InverterBit { get; init; }

    public double DspBlock { get; init; }

    public double RamBlock { get; init; }

    /// <summary>Null for any device: multiplies are then left whole, for the synthesiser to fit.</summary>
    public Device? Device { get; init; }

    public Timing Timing { get; init; } = new();

    /// <summary>Null until it is chosen.</summary>
    public Architecture? Architecture { get; init; }

    public double? ClockHz { get; init; }

    /// <summary>Zero until an architecture is chosen.</summary>
    public double SampleRate { get; init; }

    /// <summary>At 2, being 10% too slow is as bad as being 21% larger.</summary>
    public double LatenessPower { get; init; } = 2;

    /// <summary>Prices that put the clock far ahead of size.</summary>
    public HardwareCosts Hurried => this with { LatenessPower = HurriedPower };

    /// <summary>How many times faster than its delays the device is taken to be, in planning for a clock.</summary>
    public double Optimism { get; init; } = 1;

    /// <summary>Prices that save area by counting on the device's fastest speed grade.</summary>
    public HardwareCosts Lean => this with { Optimism = Timing.FastestGrade };

    public bool IsSerial => Architecture == Cores.Architecture.Serial;

    public override bool UsesOnlyAdders =>
        !IsSerial && (Architecture == Cores.Architecture.Multiplierless || Device?.DspBlocks == 0);

    public override bool SharesOneMultiplier => IsSerial;

    public override int? SharedMultiplierBits => IsSerial && Device is { DspBlocks: > 0 } ? Device.NarrowBits : null;

    public double PipelineNs => 1e9 / Aim(Timing.PipelineHz);

    public override string Unit => "logic cells";

    public override int? WordBits => null;

    public override bool CostGrowsWithCoefficientBits => true;

    public override bool FavoursTruncation => true;

    /// <summary>
    /// A shared multiplier is as wide as the longest coefficient; a product of its own is an adder for each signed
    /// digit.
    /// </summary>
    public override double Weight(double coefficient) =>
        IsSerial
            ? Math.Max(Dyadic.Places(coefficient), 0)
            : Dyadic.CsdWeight(coefficient) + (WeightOfAPlace * Dyadic.Span(coefficient));

    public override Cost Of(KernelChain chain) => Core.Of(chain, this).Cost;

    public double Price(Resources area) =>
        area.Luts + (RegisterBit * area.FlipFlops) + (DspBlock * area.DspBlocks) + (RamBlock * area.RamBlocks);

    /// <summary>What logic with this period counts for, as a ratio.</summary>
    public double Penalty(double periodNs) => PenaltyFor(periodNs * Aim(Timing.LoopHz) / 1e9);

    /// <summary>The same for taking so many times as long as there is.</summary>
    public double PenaltyFor(double lateness) => Math.Pow(Math.Max(lateness, 1), LatenessPower);

    /// <summary>
    /// The clock to plan for: the given one; else the device's usual one, or the sample rate if that is higher.
    /// </summary>
    private double Aim(double usualHz) =>
        ClockHz / Optimism / Planned ?? Math.Max(usualHz, SampleRate / Optimism / Planned);
}
