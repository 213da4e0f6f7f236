using System.Numerics;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>
/// What a serial core takes of a device with packed cells. The sequencer, the tables and the accumulator are written
/// in the templates, so they are counted by the word and not by the bit.
/// </summary>
internal sealed class SerialPacking(SerialCore core, Estimator estimator)
{
    // The handshake, the saturation's comparison and the flags of the sequencer.
    private const int ControlCells = 30;

    // Yosys builds a table from LUTs unless it has more than this many bits for each RAM block that it would take.
    private const int MinBitsInARamBlock = 1024;

    // A column of such a table takes one cell for its first entries, and another for every few more.
    private const int EntriesInTheFirstCell = 17;
    private const double EntriesInAFurtherCell = 7;
    private const double ShareOfAnIdleEntry = 0.25;

    // A memory of up to this many bits is built from flip-flops, with LUTs to pick the word that is read.
    private const int MaxBitsInFlipFlops = 64;
    private const double LutsToReadABit = 0.5;

    private readonly SerialProgram _program = core.Program;
    private readonly int _stepBits = Core.BitsFor(core.Instructions.Length);
    private readonly BigInteger[] _weights = [.. core.Instructions.Select(instruction => instruction.Weight)];

    public double Cells
    {
        get
        {
            int multiplier = IsInRam(_program.Weights.Bits)
                ? CellPacking.Count(core.Logic)
                : CellPacking.Count(core.Logic, (core.Logic.Ports[1], _weights));
            double tables = Tables.Where(table => !IsInRam(table.Bits)).Sum(table => TableCells(table.Columns));
            double memory = WordBlocks == 0 ? (1 + LutsToReadABit) * WordBits : 0;
            double own = _program is TapProgram ? TapCells : SectionCells;
            int shared = ControlCells + core.Datapath.SampleBits + _program.Sums.Bits + _stepBits;
            return multiplier + tables + memory + own + shared;
        }
    }

    public int RamBlocks => WordBlocks + Tables.Select(table => table.Bits).Where(IsInRam).Sum(BlocksOfTable);

    private int WordBits => _program.Words.Bits << core.AddressBits;

    private int WordBlocks =>
        WordBits <= MaxBitsInFlipFlops ? 0 : estimator.RamBlocks(1 << core.AddressBits, _program.Words.Bits);

    /// <summary>The weights, and an IIR filter's instructions: how wide each is, and how many columns differ.</summary>
    private (int Bits, int Columns)[] Tables =>
        _program is TapProgram
            ? [(_program.Weights.Bits, WeightColumns)]
            : [(_program.Weights.Bits, WeightColumns), (core.InstructionBits, core.InstructionBits)];

    private int WeightColumns =>
        Enumerable
            .Range(0, _program.Weights.Bits)
            .Select(bit => CellPacking.Column(_weights, bit))
            .OfType<string>()
            .Distinct()
            .Count();

    private double TapCells
    {
        get
        {
            // One counter follows the newest sample. Another is loaded from it, which takes a second LUT a bit.
            int counters = 3 * core.AddressBits;
            int flags = 2 * (core.Logic.Steps.Length + 1);
            return counters + flags;
        }
    }

    private double SectionCells
    {
        get
        {
            int flags = 4 * core.Logic.Steps.Length;
            int multiplexer = _program.Words.Bits;
            int droppedCarries = _program.Places;
            bool isWeightInBlocks = core
                .Logic.Uses[core.Logic.Ports[1]]
                .All(use => use.Reader.Gate is Gate.Multiply or Gate.LowBits);
            int weight = isWeightInBlocks ? 0 : WeightColumns;
            return flags + multiplexer + droppedCarries + weight + core.AddressBits;
        }
    }

    /// <summary>A table is as deep as its counter can reach.</summary>
    private int BlocksOfTable(int bits) => estimator.RamBlocks(1 << _stepBits, bits);

    private bool IsInRam(int bits) => bits << _stepBits > MinBitsInARamBlock * BlocksOfTable(bits);

    private double TableCells(int columns)
    {
        // A clock that only waits has an entry of zeros, which costs far less.
        double entries = _weights.Sum(weight => weight.IsZero ? ShareOfAnIdleEntry : 1);
        return columns * (1 + (Math.Max(entries - EntriesInTheFirstCell, 0) / EntriesInAFurtherCell));
    }
}
