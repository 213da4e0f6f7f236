using FilterGen.Numerics;

namespace FilterGen.BackEnds.Hdl.Cores;

internal enum Resource
{
    LogicCell,
    Lut,
    FlipFlop,
    DspBlock,
    RamBlock,
}

/// <summary>How much of one of a device's resources a core takes.</summary>
/// <param name="Resource">Which.</param>
/// <param name="Used">By the core.</param>
/// <param name="Available">In the device.</param>
internal readonly record struct Demand(Resource Resource, long Used, int Available)
{
    public double Share => Used == 0 ? 0 : (double)Used / Available;

    private string Noun =>
        Resource switch
        {
            Resource.LogicCell => "logic cell",
            Resource.Lut => "LUT",
            Resource.FlipFlop => "flip-flop",
            Resource.DspBlock => "DSP block",
            Resource.RamBlock => "RAM block",
            _ => throw new InvalidOperationException($"{Resource} is no resource"),
        };

    public override string ToString() => Invariant($"{Used} of {Quantity.Count(Available, Noun)}");
}

/// <summary>What a core takes of its device, as estimated or as measured.</summary>
/// <param name="Device">What there is.</param>
/// <param name="Area">What the core is made of.</param>
/// <param name="PackedCells">The cells that its LUTs and flip-flops pack into, where that is known.</param>
internal sealed record Utilisation(Device Device, Resources Area, int? PackedCells)
{
    /// <summary>The resources that it takes any of.</summary>
    public IEnumerable<Demand> Demands =>
        Fabric
            .Append(new(Resource.DspBlock, Area.DspBlocks, Device.DspBlocks))
            .Append(new(Resource.RamBlock, Area.RamBlocks, Device.RamBlocks))
            .Where(demand => demand.Used > 0);

    /// <summary>The largest share of any resource, where 1 is all of it.</summary>
    public double Share => Demands.Select(demand => demand.Share).DefaultIfEmpty().Max();

    public bool Fits => Share <= 1;

    private IEnumerable<Demand> Fabric =>
        PackedCells is { } cells
            ? [new(Resource.LogicCell, cells, Device.Luts)]
            :
            [
                new(Resource.Lut, (long)Area.Luts, Device.Luts),
                new(Resource.FlipFlop, (long)Area.FlipFlops, Device.FlipFlops),
            ];
}
