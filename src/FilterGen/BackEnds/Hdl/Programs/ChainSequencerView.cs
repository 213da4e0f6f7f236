using System.Numerics;
using FilterGen.BackEnds.Hdl.Devices;

namespace FilterGen.BackEnds.Hdl.Programs;

/// <summary>An entry of the tables of operands.</summary>
internal sealed record OperandRow(int Number, int Offset, int Age);

/// <summary>The value of the step counter at which a convolution's line starts or stops being held.</summary>
internal sealed record HoldChange(int Step, int Holds);

/// <summary>
/// What the templates of a <see cref="ChainProgram"/> show, as <c>serial.sequencer</c>. Each name that ends in Top is a
/// word's highest bit.
/// </summary>
internal sealed class ChainSequencerView(ChainSequencer sequencer, int memoryWords)
{
    // A weight is read with its word, so the step counter runs this far behind the instruction that is fetched.
    private const int StepLag = ChainProgram.ClocksToRead - 1;

    // A line is held from the clock before it is fetched again, and a register says so.
    private const int HoldLead = 2;

    private const int OperandsOnALine = 8;

    private readonly ImmutableArray<Instruction> _instructions = sequencer.Instructions;

    public int MemoryWords => memoryWords;

    public int LastAddress => memoryWords - 1;

    /// <summary>Whether an address wraps round the memory by dropping its carry.</summary>
    public bool IsPowerOfTwo => BitOperations.IsPow2(memoryWords);

    public int OldestAge => _instructions.Max(instruction => instruction.Age);

    public int AgeTop => Counter.BitsFor(OldestAge + 1) - 1;

    public int LastLine => sequencer.Lines.Length - 1;

    public int LineTop => Counter.BitsFor(sequencer.Lines.Length) - 1;

    /// <summary>The tables fill their counters' ranges, so that no index is outside them.</summary>
    public int LastLineEntry => (2 << LineTop) - 1;

    public int OperandTop => sequencer.OperandBits - 1;

    /// <inheritdoc cref="LastLineEntry"/>
    public int LastOperandEntry => (2 << OperandTop) - 1;

    public ImmutableArray<InstructionFlag> Flags =>
        [
            .. ChainSequencer.FlagRules.Select(
                (flag, bit) => new InstructionFlag(flag.Name, sequencer.OperandBits + bit)
            ),
        ];

    public int InstructionTop => Flags[^1].Bit;

    /// <summary>The lines that are listed. Those that only wait have no comment.</summary>
    public ImmutableArray<TableEntry> Lines =>
        [
            .. sequencer
                .Lines.Index()
                .Where(row => row.Item.Comment.Length > 0)
                .Select(row => new TableEntry(row.Index, WriteLine(row.Item), row.Item.Comment)),
        ];

    public ImmutableArray<OperandRow> Operands =>
        [
            .. sequencer.Operands.Select(
                (word, number) => new OperandRow(number, sequencer.Offsets[word.Slot], word.Age)
            ),
        ];

    /// <summary>The operands, a line of text at a time.</summary>
    public ImmutableArray<ImmutableArray<OperandRow>> OperandLines =>
        [.. Operands.Chunk(OperandsOnALine).Select(line => line.ToImmutableArray())];

    /// <summary>The value of the step counter while the first instruction is fetched.</summary>
    public int FirstStep => StepAt(0);

    /// <summary>It is 1 where the second instruction repeats the first, and otherwise 0.</summary>
    public int HoldsAtFirst => _instructions[1].Repeats ? 1 : 0;

    public ImmutableArray<HoldChange> HoldChanges =>
        [
            .. Enumerable
                .Range(HoldLead, _instructions.Length - HoldLead)
                .Where(clock => _instructions[clock].Repeats != _instructions[clock - 1].Repeats)
                .Select(clock => new HoldChange(StepAt(clock - HoldLead), _instructions[clock].Repeats ? 1 : 0)),
        ];

    /// <summary>The counter has a value for every instruction but the final store, which needs no weight.</summary>
    private int StepAt(int clock) => (clock - StepLag) & ((1 << Counter.BitsFor(_instructions.Length - 1)) - 1);

    private string WriteLine(Instruction line)
    {
        List<string> terms = [.. ChainSequencer.FlagRules.Where(flag => flag.IsSet(line)).Select(flag => flag.Name)];
        if (!line.Stores)
        {
            terms.Add(Invariant($"{sequencer.OperandOf(line)}"));
        }

        return string.Join(" + ", terms);
    }
}
