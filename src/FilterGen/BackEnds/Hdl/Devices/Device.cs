namespace FilterGen.BackEnds.Hdl.Devices;

/// <summary>The resources of one FPGA.</summary>
/// <param name="Luts">The LUTs, or the logic cells that have one LUT each.</param>
/// <param name="DspBlocks">The number of DSP blocks, which may be zero.</param>
/// <param name="WideBits">The width of a DSP block's wider signed factor.</param>
/// <param name="NarrowBits">The width of its narrower signed factor.</param>
/// <param name="RamBlocks">The number of RAM blocks.</param>
/// <param name="RamBits">The size of a RAM block.</param>
/// <param name="RamWidth">The widest word of a RAM block.</param>
internal sealed record Device(
    int Luts,
    int DspBlocks,
    int WideBits,
    int NarrowBits,
    int RamBlocks,
    int RamBits,
    int RamWidth
)
{
    /// <summary>Whether a LUT and a flip-flop share one output, so that packed cells set what fits.</summary>
    public bool PacksCells { get; init; }

    public int FlipFlopsPerLut { get; init; } = 1;

    public int FlipFlops => Luts * FlipFlopsPerLut;
}
