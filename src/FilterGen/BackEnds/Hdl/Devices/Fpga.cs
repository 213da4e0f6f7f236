namespace FilterGen.BackEnds.Hdl.Devices;

/// <summary>What a target file says of the hardware.</summary>
/// <param name="Prices">What each resource costs.</param>
/// <param name="Device">Null for any device. Multiplies are then left whole, for the synthesiser to fit.</param>
/// <param name="Timing">Its delays.</param>
internal sealed record Fpga(HardwarePrices Prices, Device? Device, Timing Timing);
