namespace FilterGen.BackEnds.Hdl.Devices;

/// <summary>The prices of a target file's [costs], in logic cells.</summary>
/// <param name="AdderBit">A bit of an adder.</param>
/// <param name="RegisterBit">A bit of a register, which often shares a cell with an adder.</param>
/// <param name="InverterBit">A bit of the inverters ahead of a carry chain that cannot subtract by itself.</param>
/// <param name="DspBlock">A DSP block.</param>
/// <param name="RamBlock">A RAM block.</param>
internal sealed record HardwarePrices(
    double AdderBit,
    double RegisterBit,
    double InverterBit,
    double DspBlock,
    double RamBlock
)
{
    /// <summary>Whether inverting an adder's input takes cells.</summary>
    public bool ChargesForInverters => InverterBit > 0;

    public double Of(Resources area) =>
        area.Luts + (RegisterBit * area.FlipFlops) + (DspBlock * area.DspBlocks) + (RamBlock * area.RamBlocks);
}
