using FilterGen.Datapaths.Hardware;

namespace FilterGen.Verification;

/// <summary>The check that a core fits its device: on the estimate, until a tool has counted its cells.</summary>
internal static class DeviceFit
{
    public const string Name = "fits";

    // An estimate of packed cells has not been too high by this share and this many cells together.
    private const double PackedDoubt = 0.02;
    private const int PackedDoubtCells = 100;

    // Elsewhere synthesis finds shift registers and wider LUTs, and may need a third less than the estimate.
    private const double SeparateDoubt = 0.5;

    /// <summary>An estimate that is only a little over the device settles nothing, so the check is then not run.</summary>
    /// <param name="estimate">Of the core.</param>
    /// <param name="remedy">Asked for only if the check fails.</param>
    public static Check Estimated(Utilisation estimate, Func<string> remedy)
    {
        if (estimate.Fits)
        {
            return Check.That(Name, true, $"it takes an estimated {List(estimate.Demands)}");
        }

        return estimate.Demands.Any(demand => IsBeyondDoubt(estimate, demand))
            ? Check.That(Name, false, $"it does not fit the device: it takes an estimated {Excess(estimate)}. {remedy()}")
            : Undecided(estimate, "which is too near to tell without the real tools");
    }

    /// <summary>For a core whose estimate is over the device.</summary>
    public static Check Undecided(Utilisation estimate, string reason) =>
        new(Name, CheckStatus.NotRun, $"it takes an estimated {Excess(estimate)}, {reason}") { CanRun = false };

    /// <param name="measured">By the real tools.</param>
    /// <param name="remedy">Asked for only if the check fails.</param>
    public static Check Measured(Utilisation measured, Func<string> remedy) => measured.Fits
        ? Check.That(Name, true, $"as measured, it takes {List(measured.Demands)}")
        : Check.That(Name, false, $"it does not fit the device: as measured, it takes {Excess(measured)}. {remedy()}");

    /// <summary>The resources that it needs more of than there are.</summary>
    public static string Excess(Utilisation use) => List(use.Demands.Where(demand => demand.Share > 1));

    private static bool IsBeyondDoubt(Utilisation estimate, Demand demand) => demand.Used > demand.Resource switch
    {
        Resource.LogicCell => ((1 + PackedDoubt) * demand.Available) + PackedDoubtCells,
        _ when estimate.Device.PacksCells => demand.Available,
        _ => (1 + SeparateDoubt) * demand.Available,
    };

    private static string List(IEnumerable<Demand> demands) => demands.ToArray() switch
    {
        [.. var first, var last] when first.Length > 0 => $"{string.Join(", ", first)} and {last}",
        var all => string.Concat(all),
    };
}
