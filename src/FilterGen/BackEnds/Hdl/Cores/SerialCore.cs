using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>
/// One sample at a time through one multiplier. An instruction is fetched, then its word is read, then the product
/// takes the multiplier's steps, and one more clock adds it. The core is ready again once the result has been taken.
/// </summary>
internal sealed class SerialCore : Core
{
    // The simulator's words.
    private const int MaxProductBits = 126;

    // Clocks to fetch and to read.
    private const int Lead = 2;

    // The flags of an instruction, and about as many LUTs for the handshake.
    private const int FlagBits = 5;
    private const int HandshakeLuts = 12;

    private SerialCore(KernelChain chain, SerialProgram program, HardwareCosts costs, Logic multiplier)
        : base(chain, costs, multiplier) =>
        (Program, Instructions) = (program, program.Schedule(multiplier.Steps.Length + Lead));

    public SerialProgram Program { get; }

    public ImmutableArray<Instruction> Instructions { get; }

    /// <summary>Of the memory of words.</summary>
    public int AddressBits => BitsFor(Program.Ages) + (Program.Slots > 1 ? BitsFor(Program.Slots + 1) : 0);

    /// <summary>Of an IIR filter's instruction, without its weight.</summary>
    public int InstructionBits => FlagBits + BitsFor(Program.Slots);

    public override double SafeHz => Costs.Timing.SerialLead * FastestHz;

    public override int Latency => Instructions.Length + Lead + Logic.Steps.Length + 1;

    public override int Interval => Latency + 1;

    /// <summary>
    /// Every stage shares the same cells. A clock a sample more counts for a little, and for much if the clock cannot
    /// give it.
    /// </summary>
    public override Cost Cost =>
        new(
            [
                .. Chain.Front.OfType<ConvolutionKernel>().Select(_ => 1 / 16.0),
                .. Datapath.Stages.Select(stage => stage.Nodes.Length / 16.0),
            ],
            base.Cost.Total * Costs.PenaltyFor(MinClockHz / Costs.ClockHz ?? 1)
        );

    protected override Resources Frame
    {
        get
        {
            (int sum, int step, int address) = (Program.Sums.Bits, BitsFor(Instructions.Length), AddressBits);
            Resources shared =
                new Resources(
                    HandshakeLuts + sum + Datapath.SampleBits + (1.5 * step) + (2 * address),
                    sum + (2 * Datapath.SampleBits) + step + (2 * address) + (2 * Logic.Steps.Length)
                )
                + Estimator.Ram(1 << address, Program.Words.Bits)
                + Estimator.Table(Instructions.Length, Program.Weights.Bits);
            var sections = new Resources(sum, Program.Weights.Bits + (2 * Logic.Steps.Length));
            return Program is TapProgram
                ? shared
                : shared + sections + Estimator.Table(Instructions.Length, InstructionBits);
        }
    }

    protected override double FrameNs =>
        Costs.Timing.RegisterNs
        + (3 * Costs.Timing.LogicNs)
        + ((Program.Sums.Bits + Program.Places) * Costs.Timing.CarryNs);

    protected override (double Cells, int RamBlocks) Packing
    {
        get
        {
            var packing = new SerialPacking(this, Estimator);
            return (packing.Cells, packing.RamBlocks);
        }
    }

    public static SerialCore Of(KernelChain chain, SerialProgram program, HardwareCosts costs)
    {
        if (program.Words.Bits + Math.Max(program.Weights.Bits, program.Places) > MaxProductBits)
        {
            throw new CannotMeetException(
                "architecture",
                Invariant($"one multiplier would take words of {program.Words.Bits} bits and weights of ")
                    + Invariant($"{program.Weights.Bits}, and {MaxProductBits} together is the most"),
                "Lower sample_bits, or use another architecture."
            );
        }

        var builder = new LogicBuilder(costs);
        (Operand word, Operand weight) = (
            new(builder.Port("word", ValueRange.OfBits(program.Words.Bits))),
            new(builder.Port("weight", ValueRange.OfBits(program.Weights.Bits)))
        );
        Net product = builder.Whole(
            "product",
            new Multipliers(builder, costs.Device).Variable("product", word, weight)
        );
        builder.EndBlock("multiplier", [Invariant($"The multiplier: {word.Bits} by {weight.Bits} bits.")], [product]);
        return new(chain, program, costs, builder.Finish());
    }

    public override CoreSimulator Start() => new Simulator(this);

    private sealed class Simulator(SerialCore core) : CoreSimulator(core)
    {
        private readonly SerialProgram _program = core.Program;
        private readonly Int128[,] _words = new Int128[core.Program.Ages, core.Program.Slots];

        // The instruction at each step of the multiplier, from its ports to its result.
        private readonly Instruction?[] _inFlight = new Instruction?[core.Logic.Steps.Length + 1];

        private int? _clocks;
        private int? _result;
        private int _newest;
        private int _stored;
        private Int128 _sum = core.Program.Start;

        public override bool IsReady => _clocks is null && _result is null;

        public override int? Output => _result;

        protected override void Advance(int? taken, bool outputReady)
        {
            _result = outputReady ? null : _result;
            if (taken is { } sample)
            {
                (_clocks, _stored, _newest) = (0, 1, (_newest + 1) % _program.Ages);
                _words[_newest, 0] = (Int128)sample << _program.InputShift;
            }
            else if (++_clocks is { } clocks)
            {
                (Instruction? finishing, Int128 product) = (_inFlight[^1], Nets[core.Logic.Result]);
                for (int step = _inFlight.Length - 2; step >= 0; step--)
                {
                    Nets.Run(step);
                    _inFlight[step + 1] = _inFlight[step];
                }

                // The read comes before this clock's write, so a word that is wanted too soon is stale here too.
                Read(_inFlight[0] = core.Instructions.ElementAtOrDefault(clocks - Lead));
                Finish(finishing, product);
            }
        }

        private void Read(Instruction? next) =>
            (Nets[core.Logic.Ports[0]], Nets[core.Logic.Ports[1]]) = next is null
                ? default
                : (_words[(_newest - next.Age) & (_program.Ages - 1), next.Slot], (Int128)next.Weight);

        private void Finish(Instruction? instruction, Int128 product)
        {
            if (instruction is { Stores: false })
            {
                Int128 half = (Int128.One << _program.Places) >> 1,
                    bias = (instruction.AddsHalf ? half : 0) + (instruction.AddsRest ? half - 1 : 0);
                _sum = LogicSimulator.Wrapped(_sum + ((product + bias) >> _program.Places), _program.Sums.Bits);
            }
            else if (instruction is not null && _stored < _program.Slots)
            {
                (_words[_newest, _stored++], _sum) = (_sum, _program.Start);
            }
            else if (instruction is not null)
            {
                (_result, _clocks, _sum) = (
                    (int)LogicSimulator.Saturated(_sum >> _program.OutputShift, core.Datapath.SampleBits),
                    null,
                    _program.Start
                );
            }
        }
    }
}
