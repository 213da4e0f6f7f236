using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Hdl.Cores;

internal enum Architecture
{
    Parallel,
    Multiplierless,
    Serial,
}

/// <summary>A datapath as hardware with AXI4-Stream ports.</summary>
internal abstract class Core(KernelChain chain, HardwareCosts costs, Logic logic)
{
    public KernelChain Chain => chain;

    public Datapath Datapath => chain.Graph.Datapath;

    public HardwareCosts Costs => costs;

    public Logic Logic => logic;

    /// <summary>The architecture's name in a specification and in reports.</summary>
    public string Key => KeyOf(costs.Architecture ?? Architecture.Parallel);

    /// <summary>Clocks from an input beat to its output beat, without stalls.</summary>
    public abstract int Latency { get; }

    /// <summary>The fewest clocks from one input beat to the next.</summary>
    public abstract int Interval { get; }

    /// <summary>An estimate.</summary>
    public Resources Area => Parts.Aggregate(Frame + DelayLine, (total, part) => total + part.Area);

    /// <summary>An estimate of the fastest clock.</summary>
    public double FastestHz => 1e9 / Math.Max(Parts.Max(part => part.PeriodNs), FrameNs);

    /// <summary>A clock that it very likely reaches once it is routed.</summary>
    public abstract double SafeHz { get; }

    /// <summary>The estimate in the device's fastest speed grade.</summary>
    public double FastestGradeHz => FastestHz * costs.Timing.FastestGrade;

    /// <summary>The slowest clock that sustains the sample rate.</summary>
    public double MinClockHz => Interval * costs.SampleRate;

    /// <summary>The clock that it must reach: the given one, else <see cref="MinClockHz"/>.</summary>
    public double NeededHz => costs.ClockHz ?? MinClockHz;

    /// <summary>Whether it is estimated to reach <see cref="NeededHz"/>. Only a device has a limit.</summary>
    public bool ReachesClock => costs.Device is null || NeededHz <= Math.Max(FastestHz, SafeHz);

    /// <summary>An estimate of what it takes of the device; null without one.</summary>
    public Utilisation? Utilisation =>
        field ??= costs.Device switch
        {
            null => null,
            { PacksCells: true } device => Packed(device),
            var device => new(device, Area, PackedCells: null),
        };

    /// <summary>An estimate: the packed cells, or where cells are not packed, the LUTs or the flip-flops.</summary>
    public int LogicCells => Utilisation?.PackedCells ?? (int)Math.Max(Area.Luts, Area.FlipFlops);

    /// <summary>The largest estimated share of any of the device's resources; 0 without a device.</summary>
    public double DeviceUse => Utilisation?.Share ?? 0;

    /// <summary>Whether it is estimated to fit the device.</summary>
    public bool Fits => DeviceUse <= 1;

    /// <summary>
    /// The area in logic cells, of each block and of the rest. A block that is too slow for the clock counts for more.
    /// </summary>
    public virtual Cost Cost =>
        new([.. Parts.Select(part => costs.Price(part.Area) * costs.Penalty(part.PeriodNs))], costs.Price(Frame));

    protected Estimator Estimator { get; } = new(logic, costs);

    /// <summary>What is built around the logic.</summary>
    protected abstract Resources Frame { get; }

    protected abstract double FrameNs { get; }

    /// <summary>What it takes of a device with packed cells, without its input or its delay line.</summary>
    protected abstract (double Cells, int RamBlocks) Packing { get; }

    private (Resources Area, double PeriodNs)[] Parts =>
        field ??= [.. logic.Blocks.Select(block => (Estimator.Area(block), Estimator.PeriodNs(block)))];

    /// <summary>The ring, its counter, and the gates that hide what a reset left in it.</summary>
    private Resources DelayLine =>
        chain.Delay == 0
            ? default
            : Estimator.Ram(chain.Delay, chain.SampleBits)
                + new Resources(
                    (2 * chain.SampleBits) + (2 * BitsFor(chain.Delay)),
                    chain.SampleBits + BitsFor(chain.Delay)
                );

    public static string KeyOf(Architecture architecture) => architecture.ToString().ToLowerInvariant();

    /// <summary>The width of a counter with so many values.</summary>
    public static int BitsFor(int count) => int.Log2(Math.Max(count, 2) - 1) + 1;

    public static Core Of(KernelChain chain, HardwareCosts costs)
    {
        if (!costs.IsSerial)
        {
            return Lowering
                .Of(chain, costs)
                .Select(logic => new PipelinedCore(chain, costs, logic))
                .MinBy(core => core.Cost.Total)!;
        }

        SerialProgram program = chain.Front.OfType<ConvolutionKernel>().SingleOrDefault() is { } convolution
            ? new TapProgram(convolution, chain.Graph.Datapath)
            : new SectionProgram(chain.Graph.Datapath, chain.Graph.Proof.Ranges);
        return SerialCore.Of(chain, program, costs);
    }

    /// <summary>The core just after a reset.</summary>
    public abstract CoreSimulator Start();

    private Utilisation Packed(Device device)
    {
        // The input's register, or the gates behind the ring, whose other flip-flops share cells with their LUTs.
        double input = chain.SampleBits + DelayLine.Luts;
        (double cells, int ramBlocks) = Packing;
        return new(device, Area with { RamBlocks = ramBlocks + DelayLine.RamBlocks }, (int)(input + cells));
    }
}

/// <summary>A core, clock by clock.</summary>
internal abstract class CoreSimulator(Core core)
{
    private readonly DelayLine<int> _line = new(core.Chain.Delay + 1);

    /// <summary>s_axis_tready.</summary>
    public abstract bool IsReady { get; }

    /// <summary>m_axis_tdata, or null while m_axis_tvalid is low.</summary>
    public abstract int? Output { get; }

    protected LogicSimulator Nets { get; } = new(core.Logic);

    /// <summary>One rising edge.</summary>
    /// <param name="input">s_axis_tdata, or null while s_axis_tvalid is low.</param>
    /// <param name="outputReady">m_axis_tready.</param>
    public void Clock(int? input, bool outputReady) =>
        Advance(input is { } sample && IsReady ? _line.Push(sample)[^1] : null, outputReady);

    /// <param name="taken">What an input beat brings out of the delay line; null without a beat.</param>
    /// <param name="outputReady">m_axis_tready.</param>
    protected abstract void Advance(int? taken, bool outputReady);
}
