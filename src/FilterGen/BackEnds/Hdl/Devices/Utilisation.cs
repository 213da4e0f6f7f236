namespace FilterGen.BackEnds.Hdl.Devices;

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
