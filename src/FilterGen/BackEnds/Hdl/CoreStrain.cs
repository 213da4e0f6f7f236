using FilterGen.BackEnds.Digital;
using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Hdl;

/// <summary>How near a core comes to the size and the speed of its device, by the estimates.</summary>
internal static class CoreStrain
{
    // A routed core may be this many times as fast as its estimate.
    private const double LuckyRouting = 1.15;

    // The estimate may be a few percent low, and a placer may never finish on a device that is nearly full.
    private const double SafeLogicShare = 0.93;

    /// <param name="estimate">The core.</param>
    /// <param name="isRouted">Whether a tool of the target will tell a near miss from a pass.</param>
    public static Strains Of(CoreEstimate estimate, bool isRouted) =>
        estimate.Utilisation is { } use ? new(OnSize(use), OnSpeed(estimate, isRouted)) : Strains.None;

    private static Strain OnSize(Utilisation use) =>
        new(
            Ratio: use.Demands.Max(demand => demand.Share / SafeShareOf(demand.Resource)),
            MayWork: !DeviceFit.CannotFit(use),
            Invariant($"that core would take about {Math.Ceiling(100 * use.Share)}% of the device")
        );

    private static Strain OnSpeed(CoreEstimate estimate, bool isRouted)
    {
        double neededHz = estimate.Core.NeededHz;
        double possibleHz = Math.Max(estimate.FastestHz, estimate.SafeHz) * (isRouted ? LuckyRouting : 1);
        string reached = Invariant($"{Math.Floor(estimate.FastestHz / 1e6)} MHz");
        string shortfall = estimate.ReachesClock ? "which leaves too little margin for" : "and needs";
        return new(
            Ratio: neededHz / estimate.SafeHz,
            MayWork: neededHz <= possibleHz,
            $"that core would reach about {reached}, {shortfall} {Quantity.Hertz(neededHz)}"
        );
    }

    private static double SafeShareOf(Resource resource) =>
        resource is Resource.LogicCell or Resource.Lut or Resource.FlipFlop ? SafeLogicShare : 1;
}
