using System.Numerics;
using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Estimates;
using FilterGen.BackEnds.Hdl.Programs;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>
/// Counts what a serial core takes of a device with packed cells. The sequencer, the tables and the accumulator are
/// written in the templates, so they are counted by the word and not by the bit.
/// </summary>
internal sealed class SerialPacking(SerialCore core)
{
    // These cells hold the handshake, the saturation's comparison and the flags of the sequencer.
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
    private readonly Device? _device = core.Goal.Fpga.Device;
    private readonly int _stepBits = Counter.BitsFor(core.Instructions.Length);
    private readonly BigInteger[] _weights = [.. core.Instructions.Select(instruction => instruction.Weight)];

    public (double Cells, int RamBlocks) Count()
    {
        int weightColumns = TableColumns.CountDistinct(_weights, _program.Weights.Bits);
        (double Cells, int RamBlocks) weights = PackTable(_weights, _program.Weights.Bits, weightColumns);
        (double Cells, int RamBlocks) instructions = _program.HasInstructionTable
            ? PackTable(_weights, _program.InstructionBits, columns: _program.InstructionBits)
            : default;
        (double Cells, int RamBlocks)[] own = [.. _program.ListOwnTables(core.Instructions).Select(PackOwnTable)];
        (double Cells, int RamBlocks) words = PackWords();

        // A table in LUTs gives the multiplier fewer distinct signals than a RAM does.
        int multiplier =
            weights.RamBlocks > 0
                ? CellPacking.Count(core.Logic)
                : CellPacking.Count(core.Logic, (core.Multiplier.Weight, _weights));
        double tables = weights.Cells + instructions.Cells + own.Sum(table => table.Cells);
        int sequencer = _program.CountSequencerCells(core.Multiplier, weightColumns);
        int control = ControlCells + core.Chain.SampleBits + _program.Sums.Bits + _stepBits;
        return (
            multiplier + tables + words.Cells + sequencer + control,
            words.RamBlocks + weights.RamBlocks + instructions.RamBlocks + own.Sum(table => table.RamBlocks)
        );
    }

    private (double Cells, int RamBlocks) PackWords()
    {
        int totalBits = _program.Words.Bits * _program.MemoryWords;
        if (totalBits <= MaxBitsInFlipFlops)
        {
            return ((1 + LutsToReadABit) * totalBits, RamBlocks: 0);
        }

        return (Cells: 0, MemoryEstimator.RamBlocks(_device, _program.MemoryWords, _program.Words.Bits));
    }

    private (double Cells, int RamBlocks) PackOwnTable(ConstantTable table) =>
        PackTable(table.Entries, table.Bits, TableColumns.CountDistinct(table.Entries, table.Bits));

    /// <summary>Packs a table of constants.</summary>
    /// <param name="values">One for each entry, and zero where that is all zeros.</param>
    /// <param name="bits">The width of an entry.</param>
    /// <param name="columns">How many of its columns are distinct.</param>
    private (double Cells, int RamBlocks) PackTable(BigInteger[] values, int bits, int columns)
    {
        // A table is as deep as its counter can reach.
        int depth = 1 << Counter.BitsFor(values.Length);
        int blocks = MemoryEstimator.RamBlocks(_device, depth, bits);
        if (bits * depth > MinBitsInARamBlock * blocks)
        {
            return (Cells: 0, blocks);
        }

        // A clock that only waits has an entry of zeros, which costs far less.
        double entries = values.Sum(value => value.IsZero ? ShareOfAnIdleEntry : 1);
        double cellsInAColumn = 1 + (Math.Max(entries - EntriesInTheFirstCell, 0) / EntriesInAFurtherCell);
        return (columns * cellsInAColumn, RamBlocks: 0);
    }
}
