using FilterGen.BackEnds.Hdl.Devices;

namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>How to build a core's logic.</summary>
/// <param name="Fpga">The hardware.</param>
/// <param name="PeriodNs">The clock period to pipeline for.</param>
/// <param name="UsesOnlyAdders">Whether every product by a constant is made of shifts and adds.</param>
/// <param name="HasEnables">Whether the registers have clock enables, so that the logic can stand still.</param>
internal sealed record LogicOptions(Fpga Fpga, double PeriodNs, bool UsesOnlyAdders, bool HasEnables);
