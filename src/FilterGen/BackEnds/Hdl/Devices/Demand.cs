using FilterGen.Numerics;

namespace FilterGen.BackEnds.Hdl.Devices;

/// <summary>A kind of thing that a device has a limited number of.</summary>
internal enum Resource
{
    LogicCell,
    Lut,
    FlipFlop,
    DspBlock,
    RamBlock,
}

/// <summary>How much of one of a device's resources a core takes.</summary>
/// <param name="Resource">The resource.</param>
/// <param name="Used">How many the core takes.</param>
/// <param name="Available">How many the device has.</param>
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
        };

    public override string ToString() => Invariant($"{Used} of {Quantity.Count(Available, Noun)}");
}
