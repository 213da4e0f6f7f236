using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Rtl;
using FilterGen.BackEnds.Hdl.Submodules;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.BackEnds.Hdl.Rates;

/// <summary>
/// A chain with changes of rate as submodules in series. Where inputs come every <see cref="Interval"/> clocks and the
/// output never stalls, it takes each before the next is due.
/// </summary>
/// <param name="chain">The kernels.</param>
/// <param name="layout">Their submodules.</param>
/// <param name="goal">Its sample rate is the input's.</param>
/// <param name="interval">At least that of the layout.</param>
/// <param name="isFastest">Whether no architecture would take fewer clocks.</param>
internal sealed class RateCore(RateChain chain, RateLayout layout, CoreGoal goal, int interval, bool isFastest)
    : StreamCore(goal)
{
    // Routed cores come out as low as this share of their estimate.
    private const double SafeClockRatio = 0.88;

    private int? _latency;

    public RateChain Chain => chain;

    public RateLayout Layout => layout;

    public ImmutableArray<Submodule> Submodules => layout.Submodules;

    /// <summary>From the first input beat to the first output beat.</summary>
    public override int Latency => _latency ??= MeasureLatency();

    public override int Interval => interval;

    public override bool CanBeFaster => !isFastest;

    /// <summary>The clocks for each sample at the lower rate.</summary>
    public int SlowInterval =>
        (int)Math.Min(Math.Max((long)interval * chain.Rate.Down / chain.Rate.Up, interval), int.MaxValue);

    public override IStreamSimulator Start() => new Simulator([.. Submodules.Select(each => each.Start())]);

    public CoreEstimate Estimate()
    {
        ModuleEstimate whole = Submodules.Select(each => each.Estimate).Aggregate((a, b) => a + b);
        double fastestHz = 1e9 / whole.PeriodNs;
        return new(this, whole.Area, fastestHz, SafeClockRatio * fastestHz, whole.On(Goal.Fpga.Device));
    }

    private int MeasureLatency()
    {
        IStreamSimulator simulator = Start();
        int clocks = 0;
        for (; simulator.Output is null; clocks++)
        {
            simulator.Clock(clocks == 0 ? 0 : null, outputReady: true);
        }

        return clocks;
    }

    private sealed class Simulator(IStreamSimulator[] submodules) : IStreamSimulator
    {
        public bool IsReady => submodules[0].IsReady;

        public int? Output => submodules[^1].Output;

        public void Clock(int? input, bool outputReady)
        {
            for (int k = 0; k < submodules.Length; k++)
            {
                int? output = submodules[k].Output;
                submodules[k].Clock(input, k == submodules.Length - 1 ? outputReady : submodules[k + 1].IsReady);
                input = output;
            }
        }
    }
}
