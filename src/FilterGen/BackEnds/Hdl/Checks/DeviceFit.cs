using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl.Checks;

/// <summary>The check that a core fits its device: on the estimate, until a tool has counted its cells.</summary>
internal static class DeviceFit
{
    public const string Name = "fits";

    // How far an estimate may be too high: a share, and some cells more for the error in a core's frame.
    private const double PackedMargin = 0.02;
    private const double SeparateMargin = 0.15;
    private const int MarginCells = 100;

    // Synthesis may build a small memory from LUTs.
    private const int MarginBlocks = 1;

    /// <summary>An estimate only a little over the device settles nothing, so the check is then not run.</summary>
    /// <param name="estimate">Of the core.</param>
    /// <param name="remedy">Asked for only if the check fails.</param>
    public static Check Estimated(Utilisation estimate, Func<string> remedy)
    {
        if (estimate.Fits)
        {
            return Check.That(Name, true, $"it takes an estimated {List(estimate.Demands)}");
        }

        return IsBeyondDoubt(estimate)
            ? TooLarge($"it takes an estimated {Excess(estimate)}", remedy())
            : Undecided(estimate, "which is too near to tell without the real tools");
    }

    /// <summary>Whether an estimate is so far over the device that the core cannot fit.</summary>
    public static bool IsBeyondDoubt(Utilisation estimate) =>
        estimate.Demands.Any(demand => IsBeyondDoubt(estimate, demand));

    /// <summary>For a core whose estimate is over the device.</summary>
    public static Check Undecided(Utilisation estimate, string reason) =>
        new(Name, CheckStatus.NotRun, $"it takes an estimated {Excess(estimate)}, {reason}")
        {
            CanRun = false,
            Caveat = "the core may not fit the device",
        };

    /// <param name="measured">By the real tools.</param>
    /// <param name="remedy">Asked for only if the check fails.</param>
    public static Check Measured(Utilisation measured, Func<string> remedy) =>
        measured.Fits
            ? Check.That(Name, true, $"as measured, it takes {List(measured.Demands)}")
            : TooLarge($"as measured, it takes {Excess(measured)}", remedy());

    private static Check TooLarge(string evidence, string remedy) =>
        Check.That(Name, false, $"it does not fit the device: {evidence}. {remedy}");

    /// <summary>The resources that it needs more of than there are.</summary>
    private static string Excess(Utilisation use) => List(use.Demands.Where(demand => demand.Share > 1));

    private static bool IsBeyondDoubt(Utilisation estimate, Demand demand) =>
        demand.Used
        > demand.Resource switch
        {
            Resource.LogicCell => ((1 + PackedMargin) * demand.Available) + MarginCells,
            Resource.Lut or Resource.FlipFlop => ((1 + SeparateMargin) * demand.Available) + MarginCells,
            _ when estimate.Device.PacksCells => demand.Available + MarginBlocks,
            _ => ((1 + SeparateMargin) * demand.Available) + MarginBlocks,
        };

    private static string List(IEnumerable<Demand> demands) =>
        demands.ToArray() switch
        {
            [.. var first, var last] when first.Length > 0 => $"{string.Join(", ", first)} and {last}",
            var all => string.Concat(all),
        };
}
