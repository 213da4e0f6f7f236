using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Estimates;
using FilterGen.BackEnds.Hdl.Kernels;
using FilterGen.BackEnds.Hdl.Nets;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>
/// A core that takes a sample a clock. It has a register for the input and after each step, all moving together, and a
/// skid register that catches the last one when the output stalls. Ready therefore never depends on the stall in the
/// same clock.
/// </summary>
internal sealed class PipelinedCore(HdlChain chain, CoreGoal goal, Logic logic) : Core(chain, goal, logic)
{
    // So many gates lie between the stall and the enable of every register.
    private const int GatesToEnable = 3;

    private const int HandshakeCells = 8;

    public override int Latency => Logic.Steps.Length + 1;

    public override int Interval => 1;

    /// <summary>The filter's memory, without the registers that only carry a sample along.</summary>
    public int StateBits => Logic.Nets.Sum(StateBitsOf) + Chain.HeldBits;

    /// <summary>Routed cores come out as low as this share of their estimate.</summary>
    protected override double SafeClockRatio => 0.88;

    protected override double FramePeriodNs => Goal.Fpga.Timing.RegisterNs + (GatesToEnable * Goal.Fpga.Timing.LogicNs);

    public override CoreSimulator Start() => new Simulator(this);

    /// <summary>The frame has the input and skid registers, a multiplexer, and each step's valid and enable.</summary>
    protected override Resources EstimateFrameArea() =>
        new(Luts: Chain.SampleBits + (2 * Latency), FlipFlops: Chain.Widths.Input + Chain.SampleBits + Latency + 1);

    protected override (double Cells, int RamBlocks) Pack()
    {
        int skidAndMultiplexer = 2 * Chain.SampleBits;
        int validsAndEnables = 2 * Latency;
        int inMacros = Logic.Nets.Sum(net => net.Macro?.CountCells(net) ?? 0);
        int ramBlocks = Logic.Nets.Sum(net => net.Macro?.EstimateArea(net, Goal.Fpga).RamBlocks ?? 0);
        int frame = skidAndMultiplexer + validsAndEnables + HandshakeCells;
        return (CellPacking.Count(Logic) + inMacros + frame, ramBlocks);
    }

    private static int StateBitsOf(Net net) =>
        net switch
        {
            { IsState: true } => net.Bits,
            { Macro: { } macro } => macro.StateBits(net),
            _ => 0,
        };

    /// <summary>Mirrors the frame in pipeline.sbn.</summary>
    private sealed class Simulator(PipelinedCore core) : CoreSimulator(core)
    {
        // These flags say which registers hold a sample: the input's, and those after each step.
        private readonly bool[] _valid = new bool[core.Latency];
        private int? _skid;

        public override bool IsReady => _skid is null;

        public override int? Output => _skid ?? LastRegister;

        private int? LastRegister => _valid[^1] ? (int)Nets[core.Logic.Result] : null;

        protected override void Advance(int? taken, bool outputReady)
        {
            bool isStalled = !IsReady;
            _skid = outputReady ? null : Output;
            if (isStalled)
            {
                return;
            }

            for (int step = _valid.Length - 2; step >= 0; step--)
            {
                _valid[step + 1] = _valid[step];
                if (_valid[step])
                {
                    Nets.Run(step);
                }
            }

            _valid[0] = taken is not null;
            Nets[core.Logic.Ports[0]] = taken ?? 0;
        }
    }
}
