using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.Emit;
using FilterGen.Reports;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl;

/// <summary>Adds to a report the checks, notes and warnings that every core has.</summary>
internal sealed class CoreVerdicts(HdlSources sources, CoreEstimate estimate)
{
    public bool IsRouted => Runs.Any(run => run.Routes);

    private IEnumerable<HdlRun> Runs => sources.Target.Runs.Cast<HdlRun>();

    /// <summary>Adds what the clock-by-clock simulator finds, and notes on how the core was chosen.</summary>
    public TargetReport AddHandshake(TargetReport report, IEnumerable<string> notes) =>
        report with
        {
            Checks = report.Checks.Add(sources.PrepareBench(Bench.Delivered).CheckHandshake()),
            Notes = [.. report.Notes, .. notes, .. NotesOnReservedName()],
        };

    /// <summary>Adds whether the core fits its device and reaches its clock.</summary>
    /// <param name="report">The report so far, with the checks of any tools that ran.</param>
    /// <param name="isVerified">Whether the tools were asked for.</param>
    /// <param name="remedy">Finds what would make the core fit.</param>
    public TargetReport Conclude(TargetReport report, bool isVerified, Func<string> remedy)
    {
        var tools = HdlMeasurements.From(report.Measurements);
        TargetReport withFit = ConcludeFit(report, tools, isVerified, remedy);
        return ConcludeTiming(withFit, tools);
    }

    private IEnumerable<string> NotesOnReservedName()
    {
        if (HdlNames.Entity(sources.Name) != sources.Name)
        {
            yield return $"VHDL reserves the name {sources.Name}, so the entity is {HdlNames.Entity(sources.Name)}.";
        }

        if (HdlNames.Module(sources.Name) != sources.Name)
        {
            yield return $"Verilog reserves the name {sources.Name}, so the module is {HdlNames.Module(sources.Name)}.";
        }
    }

    private TargetReport ConcludeFit(TargetReport report, HdlMeasurements tools, bool isVerified, Func<string> remedy)
    {
        if (estimate.Utilisation is not { } use)
        {
            return report;
        }

        bool wasToBeMeasured = isVerified && Runs.Any(run => run.Synthesises);
        Check fit = DeviceFit.Judge(use, tools, wasToBeMeasured, remedy);
        string[] warnings = fit.Status == CheckStatus.NotRun ? [$"it may not fit the device: {fit.Detail}."] : [];
        return report with { Checks = report.Checks.Add(fit), Warnings = [.. report.Warnings, .. warnings] };
    }

    private TargetReport ConcludeTiming(TargetReport report, HdlMeasurements tools)
    {
        if (!IsRouted && ClockTiming.Matters(estimate))
        {
            report = report with { Checks = report.Checks.Add(ClockTiming.NotRun(estimate)) };
        }

        if (tools.FastestHz is null && ClockTiming.Warning(estimate) is { } warning)
        {
            report = report with { Warnings = [.. report.Warnings, warning] };
        }

        return report;
    }
}
