using FilterGen.BackEnds.Common;
using FilterGen.Design.Requests;
using FilterGen.Diagnostics;
using FilterGen.Emit;
using FilterGen.IO.Files;
using FilterGen.Reports;
using FilterGen.Specs;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.Building;

/// <summary>
/// Designs a specification's filter, builds and checks it for each target, then writes the files and the reports
/// together.
/// </summary>
/// <param name="specification">What to build.</param>
/// <param name="folder">The output folder.</param>
/// <param name="verify">Null to use no outside tool.</param>
/// <param name="progress">Told of each long step as it starts.</param>
internal sealed class Builder(
    Specification specification,
    string folder,
    VerifyOptions? verify,
    Action<string> progress
)
{
    private const string JsonReportName = "report.json";
    private const string HtmlReportName = "report.html";

    private readonly List<(string Path, string Text)> _outputs = [];

    private bool KeepsExistingFiles => verify is { Existing: true };

    public BuildReport Build(IReadOnlyList<TargetRequest> requests)
    {
        if (KeepsExistingFiles && !Directory.Exists(folder))
        {
            throw new Origin(folder).Error(
                "no such folder, so there is nothing to check. Build first, or name the folder with -o."
            );
        }

        var designer = new Designer(specification);
        bool onlyCircuits = requests.Count > 0 && !requests.Any(request => request.Target.IsDigital);
        FilterDesigns designs = designer.All(mayApproximate: !onlyCircuits);

        // The mask is checked for each target, but a design that misses it must not pass for want of targets.
        if (requests.Count == 0)
        {
            designer.RequireMask(designs.Primary);
        }

        var realiser = new Realiser(specification, designer);
        ImmutableArray<TargetReport> targets = [.. requests.Select(request => BuildTarget(realiser, request))];
        var report = new BuildReport(
            specification.Name,
            designs,
            targets,
            Verified: verify is not null,
            specification.Warnings
        )
        {
            DesignWarnings = [.. specification.WarningsOf(designs.Primary)],
        };
        Write(report);
        return report;
    }

    private static TargetReport Refused(Target target, CannotMeetException refusal) =>
        new(
            target,
            new RefusedReport(),
            [
                Check.That("realisation", false, refusal.Message),
                .. target.Runs.Select(run => new Check(run.Name, CheckStatus.NotRun, "nothing was built")),
            ]
        );

    private static Check LeftToVerify(ToolRun run) =>
        new(run.Name, CheckStatus.NotRun, $"filtergen verify runs the files in {run.Description}");

    private TargetReport BuildTarget(Realiser realiser, TargetRequest request)
    {
        Target target = request.Target;
        progress($"{target.Name}: building");
        RealisedTarget realised;
        try
        {
            realised = realiser.Of(request);
        }
        catch (CannotMeetException refusal)
        {
            return Refused(target, refusal);
        }

        TargetReport report = realised.Simulate();
        ImmutableArray<GeneratedFile> files = realised.Realisation.Emit();
        report = report with { Files = [.. files.Select(file => $"{target.Name}/{file.Name}")] };
        string targetFolder = Path.Combine(folder, target.Name);
        if (!KeepsExistingFiles)
        {
            _outputs.AddRange(files.Select(file => (Path.Combine(targetFolder, file.Name), file.Text)));
        }

        report = verify is null
            ? report with
            {
                Checks = [.. report.Checks, .. target.Runs.Select(LeftToVerify)],
            }
            : new TargetVerifier(realised, files, targetFolder, verify).Verify(report, progress);
        if (target.Unverified is { } detail)
        {
            var neverRun = new Check(target.Name, CheckStatus.NotRun, detail) { CanRun = false };
            report = report with { Checks = report.Checks.Add(neverRun) };
        }

        return realised.Realisation.Conclude(report, isVerified: verify is not null);
    }

    private void Write(BuildReport report)
    {
        _outputs.Add((Path.Combine(folder, JsonReportName), JsonReport.Write(report)));
        _outputs.Add((Path.Combine(folder, HtmlReportName), HtmlReport.Write(report)));
        if (WouldSpoilEarlierBuild(report))
        {
            throw EarlierBuildIsKept(report);
        }

        foreach ((string path, _) in _outputs)
        {
            specification.RequireNotSource(path);
        }

        PendingFile.WriteAll(_outputs);
    }

    /// <summary>New files beside a refused target's old ones would be of two different filters.</summary>
    private bool WouldSpoilEarlierBuild(BuildReport report)
    {
        // A verification that fails in a real tool still writes its files, so that the user can look into them.
        bool hasRefusal = report.Targets.Any(target => target.Files.IsEmpty);
        bool isFaulty = verify is null ? report.Failed : hasRefusal && !KeepsExistingFiles;
        return isFaulty
            && File.Exists(Path.Combine(folder, JsonReportName))
            && report.Targets.Any(target => Directory.Exists(Path.Combine(folder, target.Target.Name)));
    }

    private CannotMeetException EarlierBuildIsKept(BuildReport report)
    {
        IEnumerable<string> faults =
            from target in report.Targets
            from check in target.Checks
            where check.Status == CheckStatus.Failed
            select $"{target.Target.Name}: {check.Detail}";
        var refusal = new CannotMeetException(
            "target",
            "the earlier build is left as it was",
            "For a report of this one, name another folder with -o."
        );
        string lastLine = new Origin(folder).Describe("", refusal.Message);
        return refusal.WithMessage(string.Join('\n', faults.Append(lastLine)));
    }
}
