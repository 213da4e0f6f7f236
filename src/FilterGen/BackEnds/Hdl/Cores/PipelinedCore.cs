using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>
/// A sample a clock: a register for the input and after each step, all moving together, and a skid register that
/// catches the last one when the output stalls. Ready therefore never depends on the stall in the same clock.
/// </summary>
internal sealed class PipelinedCore(KernelChain chain, HardwareCosts costs, Logic logic) : Core(chain, costs, logic)
{
    // From the stall to the enable of every register.
    private const int GatesToEnable = 3;

    private const int HandshakeCells = 8;

    // Routed cores come out as much under their estimate.
    private const double SafeShare = 0.88;

    public override double SafeHz => SafeShare * FastestHz;

    public override int Latency => Logic.Steps.Length + 1;

    public override int Interval => 1;

    /// <summary>The filter's memory, without the registers that only carry a sample along.</summary>
    public int StateBits =>
        Logic.Nets.Sum(net => net.Bits * (net.IsState ? 1 : (net.Convolution?.Taps.Length - 1) ?? 0))
        + (Chain.Delay * Datapath.SampleBits);

    protected override Resources Frame =>
        new(Datapath.SampleBits + (2 * Latency), (2 * Datapath.SampleBits) + Latency + 1);

    protected override double FrameNs => Costs.Timing.RegisterNs + (GatesToEnable * Costs.Timing.LogicNs);

    /// <summary>The logic, the skid register and its multiplexer, and each step's valid bit and enable.</summary>
    protected override (double Cells, int RamBlocks) Packing =>
        (CellPacking.Count(Logic) + (2 * Datapath.SampleBits) + (2 * Latency) + HandshakeCells, 0);

    public override CoreSimulator Start() => new Simulator(this);

    private sealed class Simulator(PipelinedCore core) : CoreSimulator(core)
    {
        // Which registers hold a sample.
        private readonly bool[] _valid = new bool[core.Latency];
        private int? _skid;

        public override bool IsReady => _skid is null;

        public override int? Output => _skid ?? (_valid[^1] ? (int)Nets[core.Logic.Result] : null);

        protected override void Advance(int? taken, bool outputReady)
        {
            bool moves = IsReady;
            _skid = outputReady ? null : Output;
            for (int step = _valid.Length - 2; moves && step >= 0; step--)
            {
                _valid[step + 1] = _valid[step];
                if (_valid[step])
                {
                    Nets.Run(step);
                }
            }

            if (moves)
            {
                (_valid[0], Nets[core.Logic.Ports[0]]) = (taken is not null, taken ?? 0);
            }
        }
    }
}
