using System.Numerics;
using FilterGen.BackEnds.Hdl.Devices;

namespace FilterGen.BackEnds.Hdl.Programs;

/// <summary>A word at one age, as an instruction names it.</summary>
internal readonly record struct WordAtAge(int Slot, int Age);

/// <summary>The tables that drive a <see cref="ChainProgram"/>.</summary>
/// <param name="Instructions">The program, an instruction a clock.</param>
/// <param name="Operands">
/// What lines can read, by number. The newest word of every slot comes first, so that stores use this table too.
/// </param>
/// <param name="Offsets">For each slot, how far its newest word is from the base.</param>
internal sealed record ChainSequencer(
    ImmutableArray<Instruction> Instructions,
    ImmutableArray<WordAtAge> Operands,
    ImmutableArray<int> Offsets
)
{
    /// <summary>The flags of a line, from the lowest bit up. They stand above its operand's number.</summary>
    public static ImmutableArray<(string Name, Func<Instruction, bool> IsSet)> FlagRules { get; } =
    [
        ("add", instruction => !instruction.Weight.IsZero),
        ("exact", instruction => instruction.IsExact),
        ("half", instruction => instruction.AddsHalf),
        ("rest", instruction => instruction.AddsRest),
        ("store", instruction => instruction.Stores),
    ];

    /// <summary>The instructions that have an entry in the table. A convolution has one for all its taps.</summary>
    public ImmutableArray<Instruction> Lines { get; } = [.. Instructions.Where(instruction => !instruction.Repeats)];

    public int OperandBits => Counter.BitsFor(Operands.Length);

    public IEnumerable<ConstantTable> Tables =>
        [
            ConstantTable.Of(Lines.Select(Encode)),
            ConstantTable.Of(Operands.Select(operand => (BigInteger)Offsets[operand.Slot])),
            ConstantTable.Of(Operands.Select(operand => (BigInteger)operand.Age)),
        ];

    /// <summary>Gives each slot room for the oldest of its words that is read. The result has a slot too.</summary>
    public static ChainSequencer Of(ChainProgram program, ImmutableArray<Instruction> instructions)
    {
        int[] oldestAges = Instruction.FindOldestAges(instructions, program.Slots + 1);
        List<int> offsets = [0];
        foreach (int oldestAge in oldestAges.SkipLast(1))
        {
            offsets.Add(offsets[^1] + oldestAge + 1);
        }

        IEnumerable<WordAtAge> newest = offsets.Select((_, slot) => new WordAtAge(slot, Age: 0));
        IEnumerable<WordAtAge> read = instructions
            .Where(instruction => !instruction.Repeats)
            .Select(instruction => new WordAtAge(instruction.Slot, instruction.Age));
        return new(instructions, [.. newest.Union(read)], [.. offsets]);
    }

    /// <summary>The number of the operand that a line reads.</summary>
    public int OperandOf(Instruction line) => Operands.IndexOf(new(line.Slot, line.Age));

    private BigInteger Encode(Instruction line)
    {
        int flags = FlagRules.Select((flag, bit) => flag.IsSet(line) ? 1 << bit : 0).Sum();
        return (flags << OperandBits) + OperandOf(line);
    }
}
