using FilterGen.BackEnds.Digital;
using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Hdl;

/// <summary>How near a core comes to the size and the speed of its device, by the estimates.</summary>
internal static class CoreStrain
{
    // A routed core may be this many times as fast as its estimate.
    private const double LuckyRouting = 1.15;

    // The estimate may be a few percent low, and a placer may never finish on a device that is nearly full.
    private const double SafeLogicShare = 0.93;

    /// <param name="core">The core.</param>
    /// <param name="isRouted">Whether a tool of the target will tell a near miss from a pass.</param>
    public static Strains Of(Core core, bool isRouted)
    {
        if (core.Utilisation is not { } use)
        {
            return Strains.None;
        }

        var size = new Strain(
            use.Demands.Max(demand => demand.Share / (IsLogic(demand) ? SafeLogicShare : 1)),
            !DeviceFit.IsBeyondDoubt(use),
            Invariant($"that core would take about {Math.Ceiling(100 * core.DeviceUse)}% of the device")
        );
        string estimate = Invariant($"{Math.Floor(core.FastestHz / 1e6)} MHz");
        string shortfall = core.ReachesClock ? "which leaves too little margin for" : "and needs";
        var speed = new Strain(
            core.NeededHz / core.SafeHz,
            core.NeededHz <= Math.Max(core.FastestHz, core.SafeHz) * (isRouted ? LuckyRouting : 1),
            $"that core would reach about {estimate}, {shortfall} {Quantity.Hertz(core.NeededHz)}"
        );
        return new(size, speed);
    }

    private static bool IsLogic(Demand demand) =>
        demand.Resource is Resource.LogicCell or Resource.Lut or Resource.FlipFlop;
}
