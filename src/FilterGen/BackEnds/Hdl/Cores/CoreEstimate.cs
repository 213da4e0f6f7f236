using FilterGen.BackEnds.Hdl.Devices;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>A core with its predicted size and speed.</summary>
/// <param name="Core">The hardware.</param>
/// <param name="Area">What it is made of.</param>
/// <param name="FastestHz">Its fastest clock.</param>
/// <param name="SafeHz">A clock that it very likely reaches once it is routed.</param>
/// <param name="Utilisation">What it takes of the device; null without one.</param>
internal sealed record CoreEstimate(
    StreamCore Core,
    Resources Area,
    double FastestHz,
    double SafeHz,
    Utilisation? Utilisation
)
{
    /// <summary>Whether the target names a device. Only a device limits size and speed.</summary>
    public bool HasDevice => Core.Goal.Fpga.Device is not null;

    /// <summary>The fastest clock in the device's fastest speed grade.</summary>
    public double FastestGradeHz => FastestHz * Core.Goal.Fpga.Timing.FastestGrade;

    public bool ReachesClock => !HasDevice || Core.NeededHz <= Math.Max(FastestHz, SafeHz);

    /// <summary>The packed cells, or where cells are not packed, the more of the LUTs and the flip-flops.</summary>
    public int LogicCells => Utilisation?.PackedCells ?? (int)Math.Max(Area.Luts, Area.FlipFlops);

    /// <summary>The largest share of any of the device's resources; 0 without a device.</summary>
    public double DeviceUse => Utilisation?.Share ?? 0;

    public bool Fits => DeviceUse <= 1;
}
