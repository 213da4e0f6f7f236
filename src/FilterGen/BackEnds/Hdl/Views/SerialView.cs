using System.Numerics;
using FilterGen.BackEnds.Hdl.Cores;

namespace FilterGen.BackEnds.Hdl.Views;

/// <param name="Step">Its place in a table.</param>
/// <param name="Value">A literal, or a sum of flags.</param>
/// <param name="Comment">What it does.</param>
internal sealed record Entry(int Step, string Value, string Comment = "");

/// <summary>A bit of an instruction, above its word's number.</summary>
internal sealed record Flag(string Name, int Bit)
{
    public int Value => 1 << Bit;
}

/// <summary>
/// Some bits of every weight. A weight that is too wide for VHDL's integers is spread over several tables.
/// </summary>
/// <param name="Name">An identifier.</param>
/// <param name="High">The highest bit of the weight that it holds.</param>
/// <param name="Low">The lowest.</param>
/// <param name="Rows">The entries that are not zero, a line at a time.</param>
internal sealed record WeightTable(string Name, int High, int Low, ImmutableArray<ImmutableArray<Entry>> Rows)
{
    public int Bits => High - Low + 1;

    public int Top => Bits - 1;

    public long Least => -1L << Top;

    public long Most => ~Least;
}

/// <summary>What the templates of a serial core show. Each name that ends in Top is a word's highest bit.</summary>
internal sealed class SerialView(SerialCore core)
{
    private const int TableBits = 31;
    private const int OnALine = 6;

    private readonly SerialProgram _program = core.Program;

    public bool IsFir => _program is TapProgram;

    public int WordTop => _program.Words.Bits - 1;

    public int WeightTop => _program.Weights.Bits - 1;

    public int SumTop => _program.Sums.Bits - 1;

    public string Product => core.Logic.Result.Name;

    /// <summary>The steps of the multiplier.</summary>
    public int Depth => core.Logic.Steps.Length;

    public int Places => _program.Places;

    /// <summary>Of the sum with its places, and with room for the whole product.</summary>
    public int TotalTop => Math.Max(SumTop + Places, core.Logic.Result.Bits - 1);

    public int InputShift => _program.InputShift;

    public int OutputShift => _program.OutputShift;

    public int LowestOutputBit => Math.Min(OutputShift, SumTop);

    public long Start => _program.Start;

    /// <summary>Of the sum without the bits that the output drops, and no narrower than a sample.</summary>
    public int UnsaturatedTop => Math.Max(SumTop - OutputShift, core.Datapath.SampleBits - 1);

    /// <summary>The last instruction that a counter steps to. An FIR filter's result needs none.</summary>
    public int LastStep => core.Instructions.Length - (IsFir ? 2 : 1);

    public int StepTop => Core.BitsFor(LastStep + 1) - 1;

    /// <summary>The tables fill the counter's range, so that no index is outside them.</summary>
    public int LastEntry => (2 << StepTop) - 1;

    /// <summary>Of a place in the ring of samples, or of a word in a bank, where the result has one too.</summary>
    public int PlaceTop => Core.BitsFor(IsFir ? _program.Ages : _program.Slots + 1) - 1;

    public int LastWord => ((IsFir ? 2 : 4) << PlaceTop) - 1;

    public int LastSlot => _program.Slots;

    public ImmutableArray<WeightTable> Weights => [.. Enumerable.Range(0, (WeightTop / TableBits) + 1).Select(Table)];

    public ImmutableArray<Flag> Flags =>
        [.. FlagsOf(new()).Select((flag, index) => new Flag(flag.Name, PlaceTop + 1 + index))];

    public int InstructionTop => Flags[^1].Bit;

    public ImmutableArray<Entry> Program =>
        [
            .. core
                .Instructions.Index()
                .Where(row => row.Item.Comment.Length > 0)
                .Select(row => new Entry(
                    row.Index,
                    string.Join(
                        " + ",
                        FlagsOf(row.Item)
                            .Where(flag => flag.IsSet)
                            .Select(flag => flag.Name)
                            .Concat(row.Item.Stores ? [] : [Invariant($"{row.Item.Slot}")])
                    ),
                    row.Item.Comment
                )),
        ];

    private static (string Name, bool IsSet)[] FlagsOf(Instruction row) =>
        [
            ("add", !row.Weight.IsZero),
            ("previous", row.Age > 0),
            ("half", row.AddsHalf),
            ("rest", row.AddsRest),
            ("store", row.Stores),
        ];

    private WeightTable Table(int number)
    {
        (int low, int high) = (number * TableBits, Math.Min(((number + 1) * TableBits) - 1, WeightTop));
        Int128 Part(BigInteger weight) => LogicSimulator.Wrapped((Int128)(weight >> low), high - low + 1);
        IEnumerable<Entry> entries = core
            .Instructions.Index()
            .Where(row => Part(row.Item.Weight) != 0)
            .Select(row => new Entry(row.Index, Invariant($"{Part(row.Item.Weight)}")));
        return new(
            number == 0 ? "weights" : Invariant($"weights{number + 1}"),
            high,
            low,
            [.. entries.Chunk(OnALine).Select(row => row.ToImmutableArray())]
        );
    }
}
