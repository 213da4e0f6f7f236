using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Estimates;
using FilterGen.BackEnds.Hdl.Kernels;
using FilterGen.BackEnds.Hdl.Programs;
using FilterGen.FixedPoint.Costs;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>
/// A core that takes one sample at a time through one multiplier. An instruction is fetched, then its word is read,
/// then the product takes the multiplier's steps, and one more clock adds it. The core is ready again once the result
/// has been taken.
/// </summary>
internal sealed class SerialCore : Core
{
    // A product is added a clock after its last step, and a word can be read a clock after it is stored.
    private const int StoreToReadBeyondSteps = 2;

    private const int HandshakeLuts = 12;
    private const int GatesBesideAccumulator = 3;

    // All stages share the same cells, so it takes this many of their operations to count as one cell.
    private const double OperationsPerCell = 16;

    private SerialCore(
        HdlChain chain,
        CoreGoal goal,
        SerialProgram program,
        SerialMultiplier multiplier,
        ImmutableArray<Instruction> instructions
    )
        : base(chain, goal, multiplier.Logic)
    {
        Program = program;
        Multiplier = multiplier;
        Instructions = instructions;
    }

    public SerialProgram Program { get; }

    public SerialMultiplier Multiplier { get; }

    /// <summary>The program as it is scheduled for the multiplier, an instruction a clock.</summary>
    public ImmutableArray<Instruction> Instructions { get; }

    public override int Latency => Instructions.Length + Program.FetchClocks + Multiplier.Steps + 1;

    public override int Interval => Latency + 1;

    public override int LapSamples => Program.LapSamples;

    protected override double SafeClockRatio => Goal.Fpga.Timing.SerialLead;

    /// <summary>The longest path is through the accumulator.</summary>
    protected override double FramePeriodNs
    {
        get
        {
            Timing timing = Goal.Fpga.Timing;
            int carryBits = Program.Sums.Bits + Program.FractionBits;
            return timing.RegisterNs + (GatesBesideAccumulator * timing.LogicNs) + (carryBits * timing.CarryNs);
        }
    }

    public static SerialCore Build(HdlChain chain, CoreGoal goal)
    {
        SerialProgram program = chain.PlanSerialProgram(goal.Fpga.Device);
        var multiplier = SerialMultiplier.Build(program, goal.LogicOptions);
        return new(
            chain,
            goal,
            program,
            multiplier,
            program.Schedule(storeToRead: multiplier.Steps + StoreToReadBeyondSteps)
        );
    }

    public override CoreSimulator Start() => new SerialSimulator(this);

    /// <summary>A clock more for each sample counts for a little, and for much if the clock cannot give it.</summary>
    public override Cost EstimateCost()
    {
        double lateness = Goal.ClockHz is { } clockHz ? MinClockHz / clockHz : 1;
        double sharedCells = base.EstimateCost().Total * Goal.PenaltyForLateness(lateness);
        return new([.. Program.StageSizes.Select(operations => operations / OperationsPerCell)], sharedCells);
    }

    protected override Resources EstimateFrameArea()
    {
        Device? device = Goal.Fpga.Device;
        int sumBits = Program.Sums.Bits;
        int stepBits = Counter.BitsFor(Instructions.Length);
        int addressBits = Program.AddressBits;
        int portBits = Chain.Widths.Input + Chain.Widths.Output;
        var control = new Resources(
            Luts: HandshakeLuts + sumBits + Chain.SampleBits + (1.5 * stepBits) + (2 * addressBits),
            FlipFlops: sumBits + portBits + stepBits + (2 * addressBits) + (2 * Multiplier.Steps)
        );
        Resources words = MemoryEstimator.Memory(device, Program.MemoryWords, Program.Words.Bits);
        Resources weights = MemoryEstimator.Table(device, Instructions.Length, Program.Weights.Bits);
        Resources instructions = Program.HasInstructionTable
            ? MemoryEstimator.Table(device, Instructions.Length, Program.InstructionBits)
            : default;
        Resources area = control + words + weights + Program.EstimateSequencerArea(Multiplier) + instructions;
        return Program
            .ListOwnTables(Instructions)
            .Aggregate(area, (total, table) => total + MemoryEstimator.Table(device, table.Entries.Length, table.Bits));
    }

    protected override (double Cells, int RamBlocks) Pack() => new SerialPacking(this).Count();
}
