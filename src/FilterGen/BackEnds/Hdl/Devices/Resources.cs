using FilterGen.Numerics;

namespace FilterGen.BackEnds.Hdl.Devices;

/// <summary>What a core takes of a device, as estimated or as synthesised.</summary>
internal readonly record struct Resources(double Luts, double FlipFlops, int DspBlocks = 0, int RamBlocks = 0)
{
    public static Resources operator +(Resources a, Resources b) =>
        new(a.Luts + b.Luts, a.FlipFlops + b.FlipFlops, a.DspBlocks + b.DspBlocks, a.RamBlocks + b.RamBlocks);

    public static Resources operator *(Resources each, int count) =>
        new(each.Luts * count, each.FlipFlops * count, each.DspBlocks * count, each.RamBlocks * count);

    public override string ToString() =>
        $"{Quantity.Count((long)Luts, "LUT")}, {Quantity.Count((long)FlipFlops, "flip-flop")}, "
        + $"{Quantity.Count(DspBlocks, "DSP block")} and {Quantity.Count(RamBlocks, "RAM block")}";
}
