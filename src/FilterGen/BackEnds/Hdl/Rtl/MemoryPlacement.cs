using System.Numerics;
using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Estimates;

namespace FilterGen.BackEnds.Hdl.Rtl;

/// <summary>
/// Says where a memory goes. A device with packed cells has no RAM in its LUTs, and Yosys would build a short memory
/// from many cells, so there the code asks for blocks wherever they are cheaper. Elsewhere synthesis decides.
/// </summary>
internal static class MemoryPlacement
{
    private const double EntriesInTheFirstLut = 16;
    private const double EntriesInAFurtherLut = 7;
    private const double LutsToReadABit = 0.75;
    private const int MaxWordsWithLikeColumns = 64;

    public static bool IsSentToBlocks(Memory memory, Fpga fpga) =>
        fpga.Device is { PacksCells: true, RamBlocks: > 0 } device
        && fpga.Prices.RamBlock * CountBlocks(memory, device) < CellsOf(InFabric(memory));

    /// <summary>Its area with its read register, and the cells that this packs into.</summary>
    public static (Resources Area, double Cells) Estimate(Memory memory, Fpga fpga)
    {
        Resources area = fpga.Device switch
        {
            { } device when IsSentToBlocks(memory, fpga) => new(0, 0, RamBlocks: CountBlocks(memory, device)),
            { PacksCells: true } => InFabric(memory),
            var device when memory.IsTable => MemoryEstimator.Table(device, memory.Words, memory.Bits),
            var device => MemoryEstimator.Memory(device, memory.Words, memory.Bits),
        };
        return (area, CellsOf(area));
    }

    /// <summary>
    /// A block may be split into columns of any width that is a power of two, but not under two bits.
    /// </summary>
    private static int CountBlocks(Memory memory, Device device)
    {
        int fewest = int.MaxValue;
        for (int width = device.RamWidth; width >= Math.Min(device.RamWidth, 2); width /= 2)
        {
            int depth = Math.Max(device.RamBits / width, 1);
            fewest = Math.Min(fewest, ((memory.Bits + width - 1) / width) * ((memory.Words + depth - 1) / depth));
        }

        return fewest;
    }

    private static Resources InFabric(Memory memory)
    {
        if (!memory.IsTable)
        {
            int bits = memory.Words * memory.Bits;
            return new(Luts: LutsToReadABit * bits, FlipFlops: bits + memory.Bits);
        }

        // Only in a short table are columns likely to be alike.
        int columns =
            memory.Words > MaxWordsWithLikeColumns
                ? memory.Bits
                : TableColumns.CountDistinct([.. memory.Entries.Select(entry => (BigInteger)entry)], memory.Bits);
        double lutsInAColumn = 1 + (Math.Max(memory.Words - EntriesInTheFirstLut, 0) / EntriesInAFurtherLut);
        return new(Luts: columns * lutsInAColumn, FlipFlops: columns);
    }

    /// <summary>Only the read register shares cells with the LUTs, and a table has no other.</summary>
    private static double CellsOf(Resources area) =>
        area.FlipFlops > area.Luts ? area.Luts + area.FlipFlops : area.Luts;
}
