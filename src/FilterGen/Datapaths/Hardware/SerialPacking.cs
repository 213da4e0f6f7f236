using System.Numerics;

namespace FilterGen.Datapaths.Hardware;

/// <summary>
/// What a serial core takes of a device with packed cells. The sequencer, the tables and the accumulator are written
/// in the templates, so they are counted by the word and not by the bit.
/// </summary>
internal sealed class SerialPacking(SerialCore core, Estimator estimator)
{
    // The handshake, the saturation's comparison and the flags of the sequencer.
    private const int ControlCells = 24;

    // Yosys builds a table from LUTs unless it has more than this many bits for each RAM block that it would take.
    private const int LeastBitsInARamBlock = 1024;

    // Such a table takes a cell for each column, and one more for every so many bits.
    private const double TableBitsInACell = 32;

    private const int AccumulatorBitsInADspBlock = 32;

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
            double memory = Words.Luts + Words.FlipFlops;
            double own = _program is TapProgram ? TapCells : SectionCells;
            int shared = ControlCells + core.Datapath.SampleBits + _program.Sums.Bits + _stepBits;
            return multiplier + tables + memory + own + shared;
        }
    }

    public int RamBlocks => Words.RamBlocks + Tables.Select(table => table.Bits).Where(IsInRam).Sum(BlocksOfTable);

    private Resources Words => estimator.Ram(1 << core.AddressBits, _program.Words.Bits);

    /// <summary>The weights, and an IIR filter's instructions: how wide each is, and how many columns differ.</summary>
    private (int Bits, int Columns)[] Tables => _program is TapProgram
        ? [(_program.Weights.Bits, WeightColumns)]
        : [(_program.Weights.Bits, WeightColumns), (core.InstructionBits, core.InstructionBits)];

    private int WeightColumns => Enumerable.Range(0, _program.Weights.Bits)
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

            // Where a DSP block does the adding, the sum's register and the gates that clear it cannot share cells.
            bool addsInBlock = core.Logic.Result.A.Net.Gate == Gate.Multiply
                && _program.Sums.Bits <= AccumulatorBitsInADspBlock;
            return counters + flags + (addsInBlock ? _program.Sums.Bits : 0);
        }
    }

    private double SectionCells
    {
        get
        {
            int flags = 4 * core.Logic.Steps.Length;
            int multiplexer = _program.Words.Bits;
            int droppedCarries = _program.Places;
            bool isWeightInBlocks = core.Logic.Uses[core.Logic.Ports[1]]
                .All(use => use.Reader.Gate is Gate.Multiply or Gate.LowBits);
            int weight = isWeightInBlocks ? 0 : WeightColumns;
            return flags + multiplexer + droppedCarries + weight + core.AddressBits;
        }
    }

    /// <summary>A table is as deep as its counter can reach.</summary>
    private int BlocksOfTable(int bits) => estimator.RamBlocks(1 << _stepBits, bits);

    private bool IsInRam(int bits) => bits << _stepBits > LeastBitsInARamBlock * BlocksOfTable(bits);

    private double TableCells(int bits) => bits + (bits * core.Instructions.Length / TableBitsInACell);
}
