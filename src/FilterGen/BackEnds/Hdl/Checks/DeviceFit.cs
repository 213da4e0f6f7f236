using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl.Checks;

/// <summary>The check that a core fits its device: on the estimate, until a tool has counted its cells.</summary>
internal static class DeviceFit
{
    public const string Name = "fits";

    // An estimate may be too high by a share, and by some cells more for the error in a core's frame.
    private const double PackedMargin = 0.02;
    private const double SeparateMargin = 0.15;
    private const int MarginCells = 100;

    // Synthesis may build a small memory from LUTs.
    private const int MarginBlocks = 1;

    /// <summary>Judges on the best evidence that there is.</summary>
    /// <param name="estimate">What the core is predicted to take.</param>
    /// <param name="tools">What the real tools measured.</param>
    /// <param name="wasToBeMeasured">Whether a synthesis was asked for. An estimate alone then fails nothing.</param>
    /// <param name="remedy">Finds what would make the core fit. It searches, so it is called only on failure.</param>
    public static Check Judge(Utilisation estimate, HdlMeasurements tools, bool wasToBeMeasured, Func<string> remedy)
    {
        if (tools.Synthesis is { } synthesis)
        {
            // LUTs and flip-flops that fit apart may still not pack, so on such a device they can only show a failure.
            var measured = new Utilisation(estimate.Device, synthesis.Cells, tools.LogicCells);
            if (!measured.Fits)
            {
                return TooLarge($"as measured, it takes {Excess(measured)}", remedy());
            }

            if (!estimate.Device.PacksCells || measured.PackedCells is not null)
            {
                return Check.That(Name, true, $"as measured, it takes {List(measured.Demands)}");
            }
        }

        if (estimate.Fits)
        {
            return Check.That(Name, true, $"it takes an estimated {List(estimate.Demands)}");
        }

        if (wasToBeMeasured)
        {
            return Undecided(estimate, "and no tool measured them");
        }

        return CannotFit(estimate)
            ? TooLarge($"it takes an estimated {Excess(estimate)}", remedy())
            : Undecided(estimate, "which is too near to tell without the real tools");
    }

    /// <summary>Whether an estimate is over the device by more than its own error.</summary>
    public static bool CannotFit(Utilisation estimate) =>
        estimate.Demands.Any(demand => demand.Used > HighestEstimateThatMayFit(estimate.Device, demand));

    private static double HighestEstimateThatMayFit(Device device, Demand demand) =>
        demand.Resource switch
        {
            Resource.LogicCell => ((1 + PackedMargin) * demand.Available) + MarginCells,
            Resource.Lut or Resource.FlipFlop => ((1 + SeparateMargin) * demand.Available) + MarginCells,
            _ when device.PacksCells => demand.Available + MarginBlocks,
            _ => ((1 + SeparateMargin) * demand.Available) + MarginBlocks,
        };

    private static Check Undecided(Utilisation estimate, string reason) =>
        new(Name, CheckStatus.NotRun, $"it takes an estimated {Excess(estimate)}, {reason}")
        {
            CanRun = false,
            Caveat = "the core may not fit the device",
        };

    private static Check TooLarge(string evidence, string remedy) =>
        Check.That(Name, false, $"it does not fit the device: {evidence}. {remedy}");

    /// <summary>Lists the resources that a core needs more of than there are.</summary>
    private static string Excess(Utilisation use) => List(use.Demands.Where(demand => demand.Share > 1));

    private static string List(IEnumerable<Demand> demands)
    {
        Demand[] all = [.. demands];
        return all.Length > 1 ? $"{string.Join(", ", all[..^1])} and {all[^1]}" : string.Concat(all);
    }
}
