using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.BackEnds.Hdl.Programs;

namespace FilterGen.BackEnds.Hdl.Views;

/// <summary>What the templates of a serial core show. Each name that ends in Top is a word's highest bit.</summary>
internal sealed partial class SerialView(SerialCore core)
{
    // Every signed value of this width is a VHDL integer.
    private const int MaxTableBits = 31;
    private const int EntriesOnALine = 6;

    // The flags, from the lowest bit up.
    private static readonly ImmutableArray<(string Name, Func<Instruction, bool> IsSet)> FlagRules =
    [
        ("add", instruction => !instruction.Weight.IsZero),
        ("previous", instruction => instruction.Age > 0),
        ("half", instruction => instruction.AddsHalf),
        ("rest", instruction => instruction.AddsRest),
        ("store", instruction => instruction.Stores),
    ];

    private readonly SerialProgram _program = core.Program;

    /// <inheritdoc cref="SerialProgram.SequencerTemplate"/>
    public string SequencerTemplate => _program.SequencerTemplate;

    /// <inheritdoc cref="SerialProgram.HasInstructionTable"/>
    public bool HasInstructionTable => _program.HasInstructionTable;

    /// <inheritdoc cref="SerialProgram.ShowSequencer"/>
    public object? Sequencer { get; } = core.Program.ShowSequencer(core.Instructions);

    public int WordTop => _program.Words.Bits - 1;

    public int WeightTop => _program.Weights.Bits - 1;

    public int SumTop => _program.Sums.Bits - 1;

    /// <summary>The identifier of the multiplier's result.</summary>
    public string Product => core.Logic.Result.Name;

    /// <summary>The steps of the multiplier.</summary>
    public int Depth => core.Multiplier.Steps;

    /// <inheritdoc cref="SerialProgram.FractionBits"/>
    public int Places => _program.FractionBits;

    /// <summary>The highest bit of the sum with its fraction bits, and with room for the whole product.</summary>
    public int TotalTop => Math.Max(SumTop + Places, core.Logic.Result.Bits - 1);

    public int InputShift => _program.InputShift;

    public int OutputShift => _program.OutputShift;

    public int LowestOutputBit => Math.Min(OutputShift, SumTop);

    /// <inheritdoc cref="SerialProgram.InitialSum"/>
    public long Start => _program.InitialSum;

    /// <summary>The highest bit of the sum after the output's shift. That word is no narrower than a sample.</summary>
    public int UnsaturatedTop => Math.Max(SumTop - OutputShift, core.Chain.SampleBits - 1);

    /// <summary>The last instruction that a counter steps to. Without a table, the final store needs no step.</summary>
    public int LastStep => core.Instructions.Length - (HasInstructionTable ? 1 : 2);

    public int StepTop => Counter.BitsFor(LastStep + 1) - 1;

    /// <summary>The tables fill the counter's range, so that no index is outside them.</summary>
    public int LastEntry => (2 << StepTop) - 1;

    /// <summary>The highest bit of an address within one bank of words.</summary>
    public int PlaceTop => _program.BankAddressBits - 1;

    public int LastWord => _program.MemoryWords - 1;

    public int LastSlot => _program.Slots;

    public ImmutableArray<WeightTable> Weights =>
        [.. Enumerable.Range(0, (WeightTop / MaxTableBits) + 1).Select(WriteWeightTable)];

    public ImmutableArray<InstructionFlag> Flags =>
        [.. FlagRules.Select((flag, index) => new InstructionFlag(flag.Name, _program.BankAddressBits + index))];

    public int InstructionTop => Flags[^1].Bit;

    /// <summary>The entries of the frame's table of instructions. Those that only wait have no comment.</summary>
    public ImmutableArray<TableEntry> Program =>
        [
            .. core
                .Instructions.Index()
                .Where(row => HasInstructionTable && row.Item.Comment.Length > 0)
                .Select(row => new TableEntry(row.Index, WriteInstruction(row.Item), row.Item.Comment)),
        ];

    private static string WriteInstruction(Instruction instruction)
    {
        List<string> terms = [.. FlagRules.Where(flag => flag.IsSet(instruction)).Select(flag => flag.Name)];
        if (!instruction.Stores)
        {
            terms.Add(Invariant($"{instruction.Slot}"));
        }

        return string.Join(" + ", terms);
    }

    private WeightTable WriteWeightTable(int number)
    {
        int low = number * MaxTableBits;
        int high = Math.Min(low + MaxTableBits - 1, WeightTop);
        IEnumerable<TableEntry> entries =
            from row in core.Instructions.Index()
            let slice = LogicSimulator.Wrapped((Int128)(row.Item.Weight >> low), high - low + 1)
            where slice != 0
            select new TableEntry(row.Index, Invariant($"{slice}"));
        string name = number == 0 ? "weights" : Invariant($"weights{number + 1}");
        return new(name, high, low, [.. entries.Chunk(EntriesOnALine).Select(line => line.ToImmutableArray())]);
    }
}
