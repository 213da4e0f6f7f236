using FilterGen.BackEnds.Hdl.Devices;

namespace FilterGen.BackEnds.Hdl.Estimates;

/// <summary>Predicts what synthesis makes of memories and tables. The device is null if the target has none.</summary>
internal static class MemoryEstimator
{
    // A table with fewer bits than this is built from LUTs.
    private const int MinTableBitsInRam = 1024;
    private const double TableBitsInALut = 9;

    // A memory with fewer bits than this is built from flip-flops.
    private const int MinMemoryBitsInRam = 64;
    private const int TypicalRamBlockBits = 18_432;
    private const int BitsWithParity = 9;

    /// <summary>The area of a memory with its read register.</summary>
    public static Resources Memory(Device? device, int words, int bits) =>
        words * bits < MinMemoryBitsInRam
            ? new(Luts: words * bits, FlipFlops: (words + 1) * bits)
            : new(0, 0, RamBlocks: RamBlocks(device, words, bits));

    /// <summary>The area of a table of constants with its read register.</summary>
    public static Resources Table(Device? device, int words, int bits) =>
        words * bits < MinTableBitsInRam
            ? new(Luts: words * bits / TableBitsInALut, FlipFlops: bits)
            : new(0, 0, RamBlocks: RamBlocks(device, words, bits));

    /// <summary>Rounds a number of words up to a multiple of what a block holds at its widest.</summary>
    public static int WholeRows(Device? device, int words)
    {
        int wordsInARow = device is null ? 1 : Math.Max(device.RamBits / device.RamWidth, 1);
        return (words + wordsInARow - 1) / wordsInARow * wordsInARow;
    }

    /// <summary>The blocks of a ring. Where bytes have nine bits, narrower columns leave the ninth unused.</summary>
    public static int RingBlocks(Device? device, int words, int bits)
    {
        bool hasParityBits = device is not null && device.RamWidth % BitsWithParity == 0;
        int bytes = (bits + BitsWithParity - 1) / BitsWithParity;
        int takenBits = hasParityBits ? Math.Min(bytes * BitsWithParity, bits + bytes) : bits;
        return RamBlocks(device, WholeRows(device, words), takenBits);
    }

    public static int RamBlocks(Device? device, int words, int bits)
    {
        double bySize = (double)words * bits / (device?.RamBits ?? TypicalRamBlockBits);
        double byWidth = (double)bits / (device?.RamWidth ?? bits);
        return (int)Math.Ceiling(Math.Max(bySize, byWidth));
    }
}
