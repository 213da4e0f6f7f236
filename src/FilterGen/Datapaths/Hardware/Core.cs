using FilterGen.Datapaths.Costs;
using FilterGen.Numerics;

namespace FilterGen.Datapaths.Hardware;

internal enum Architecture
{
    Parallel,
    Multiplierless,
    Serial,
}

/// <summary>A datapath as hardware with AXI4-Stream ports.</summary>
internal abstract class Core(Datapath datapath, HardwareCosts costs, Logic logic)
{
    public Datapath Datapath => datapath;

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

    /// <summary>The area in logic cells, of each block and of the rest. A block that is too slow for the clock counts for more.</summary>
    public virtual Cost Cost => new([.. Parts.Select(part => costs.Price(part.Area) * costs.Penalty(part.PeriodNs))], costs.Price(Frame));

    protected Estimator Estimator { get; } = new(logic, costs);

    /// <summary>What is built around the logic.</summary>
    protected abstract Resources Frame { get; }

    protected abstract double FrameNs { get; }

    private (Resources Area, double PeriodNs)[] Parts => field ??= [.. logic.Blocks.Select(block => (Estimator.Area(block), Estimator.PeriodNs(block)))];

    /// <summary>The ring, its counter, and the gates that hide what a reset left in it.</summary>
    private Resources DelayLine => datapath.Lag == 0 ? default
        : Estimator.Ram(datapath.Lag, datapath.SampleBits) + new Resources((2 * datapath.SampleBits) + (2 * BitsFor(datapath.Lag)), datapath.SampleBits + BitsFor(datapath.Lag));

    public static string KeyOf(Architecture architecture) => architecture.ToString().ToLowerInvariant();

    /// <summary>The width of a counter with so many values.</summary>
    public static int BitsFor(int count) => int.Log2(Math.Max(count, 2) - 1) + 1;

    public static Core Of(Datapath datapath, ImmutableArray<ValueRange> ranges, HardwareCosts costs) => costs.Architecture != Architecture.Serial
        ? Lowering.Of(datapath, ranges, costs).Select(logic => new PipelinedCore(datapath, costs, logic)).MinBy(core => core.Cost.Total)!
        : SerialCore.Of(datapath, datapath.Convolver is null ? new SectionProgram(datapath, ranges) : new TapProgram(datapath, ranges), costs);

    /// <summary>The core just after a reset.</summary>
    public abstract CoreSimulator Start();
}

/// <summary>A core, clock by clock.</summary>
internal abstract class CoreSimulator(Core core)
{
    private readonly DelayLine<int> _line = new(core.Datapath.Lag + 1);

    /// <summary>s_axis_tready.</summary>
    public abstract bool IsReady { get; }

    /// <summary>m_axis_tdata, or null while m_axis_tvalid is low.</summary>
    public abstract int? Output { get; }

    protected LogicSimulator Nets { get; } = new(core.Logic);

    /// <summary>One rising edge.</summary>
    /// <param name="input">s_axis_tdata, or null while s_axis_tvalid is low.</param>
    /// <param name="outputReady">m_axis_tready.</param>
    public void Clock(int? input, bool outputReady) => Advance(input is { } sample && IsReady ? _line.Push(sample)[^1] : null, outputReady);

    /// <param name="taken">What an input beat brings out of the delay line; null without a beat.</param>
    /// <param name="outputReady">m_axis_tready.</param>
    protected abstract void Advance(int? taken, bool outputReady);
}
