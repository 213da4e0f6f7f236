using System.Text;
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

/// <summary>What <c>verify</c> adds to a build.</summary>
/// <param name="Runner">Runs the outside tools.</param>
/// <param name="Existing">Whether to check the files already in the folder, and leave them as they are.</param>
/// <param name="Recording">A file of the user's own samples, to run as well.</param>
internal sealed record VerifyOptions(ToolRunner Runner, bool Existing = false, string? Recording = null);

/// <summary>
/// Takes a specification through every stage for each target, then writes the files and the reports together.
/// </summary>
/// <param name="specification">What to build.</param>
/// <param name="folder">Where to.</param>
/// <param name="verify">Null to use no outside tool.</param>
/// <param name="progress">Told of each long step as it starts.</param>
internal sealed class Builder(
    Specification specification,
    string folder,
    VerifyOptions? verify,
    Action<string> progress
)
{
    private readonly List<(string Path, string Text)> _outputs = [];

    public BuildReport Build(IReadOnlyList<TargetRequest> requests)
    {
        if (verify is { Existing: true } && !Directory.Exists(folder))
        {
            throw new Origin(folder).Error(
                "no such folder, so there is nothing to check. Build first, or name the folder with -o."
            );
        }

        var designer = new Designer(specification);
        bool onlyCircuits = requests.Count > 0 && !requests.Any(request => request.Target.IsDigital);
        FilterDesigns designs = designer.All(mayApproximate: !onlyCircuits);

        // Each target checks the mask for itself, but a design that misses it must not pass for want of targets.
        if (requests.Count == 0)
        {
            designer.RequireMask(designs.Primary);
        }

        var realiser = new Realiser(specification, designer);
        var report = new BuildReport(
            specification.Name,
            designs,
            [.. requests.Select(request => BuildTarget(realiser, request))],
            Verified: verify is not null,
            specification.Warnings
        );
        _outputs.Add((Path.Combine(folder, "report.json"), JsonReport.Write(report)));
        _outputs.Add((Path.Combine(folder, "report.html"), HtmlReport.Write(report)));
        KeepEarlierBuild(report);
        _outputs.ForEach(output => specification.RequireNotSource(output.Path));
        PendingFile.WriteAll(_outputs);
        return report;
    }

    /// <summary>New files beside a refused target's old ones would be of two different filters.</summary>
    private void KeepEarlierBuild(BuildReport report)
    {
        bool isFaulty = verify is null
            ? report.Failed
            : !verify.Existing && report.Targets.Any(target => target.Files.IsEmpty);
        if (
            isFaulty
            && File.Exists(Path.Combine(folder, "report.json"))
            && report.Targets.Any(target => Directory.Exists(Path.Combine(folder, target.Target.Name)))
        )
        {
            IEnumerable<string> faults = report.Targets.SelectMany(target =>
                target
                    .Checks.Where(check => check.Status == CheckStatus.Failed)
                    .Select(check => $"{target.Target.Name}: {check.Detail}")
            );
            var refusal = new CannotMeetException(
                "target",
                "the earlier build is left as it was",
                "For a report of this one, name another folder with -o."
            );
            throw refusal.WithMessage(
                string.Join('\n', faults.Append(new Origin(folder).Describe("", refusal.Message)))
            );
        }
    }

    private static IEnumerable<Check> Unverified(Target target) =>
        target.Unverified is { } detail ? [new Check(target.Name, CheckStatus.NotRun, detail) { CanRun = false }] : [];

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
            return new TargetReport(
                target,
                new RefusedReport(),
                [
                    Check.That("realisation", false, refusal.Message),
                    .. target.Runs.Select(run => new Check(run.Name, CheckStatus.NotRun, "nothing was built")),
                ]
            );
        }

        Realisation realisation = realised.Realisation;
        TargetReport report = realised.Report();
        ImmutableArray<GeneratedFile> files = realisation.Emit();
        if (verify is not { Existing: true })
        {
            _outputs.AddRange(files.Select(file => (PathOf(target, file), file.Text)));
        }

        Stimulus? recording = null;
        if (verify?.Recording is { } path && target.IsDigital)
        {
            (ImmutableArray<int> codes, ImmutableArray<string> warnings) = SampleStream.FirstChannel(
                path,
                realisation.RequireDatapath()
            );
            (recording, report) = (
                new Stimulus("the recording", codes),
                report with
                {
                    Notes = [.. report.Notes, .. warnings.Select(warning => $"In the recording, {warning}")],
                }
            );
        }

        report = report with
        {
            Files = [.. files.Select(file => $"{target.Name}/{file.Name}")],
            Checks =
            [
                .. report.Checks,
                .. target.Runs.Select(run => RunTools(realisation, target, run, files, recording)),
                .. CompareWithDisk(realisation, target, files),
                .. Unverified(target),
            ],
        };
        return realisation.Conclude(report, isVerified: verify is not null);
    }

    private Check RunTools(
        Realisation realisation,
        Target target,
        ToolRun run,
        ImmutableArray<GeneratedFile> files,
        Stimulus? recording
    )
    {
        if (verify is null)
        {
            return new Check(run.Name, CheckStatus.NotRun, $"filtergen verify runs the files in {run.Description}");
        }

        if (verify.Existing && files.FirstOrDefault(file => !File.Exists(PathOf(target, file))) is { } absent)
        {
            return Check.That(run.Name, false, $"{target.Name}/{absent.Name} is missing. Build it again.");
        }

        if (run.Tools.Where(tool => verify.Runner.Find(tool) is null).ToArray() is { Length: > 0 } missing)
        {
            return new Check(
                run.Name,
                CheckStatus.NotRun,
                $"PATH has no {UserText.List(missing, "or")}{target.HowToInstall(missing)}"
            );
        }

        progress($"{target.Name}: running {run.Description}");
        Dictionary<string, byte[]> contents = verify.Existing
            ? files.ToDictionary(file => file.Name, file => File.ReadAllBytes(PathOf(target, file)))
            : files.ToDictionary(file => file.Name, file => Encoding.UTF8.GetBytes(file.Text));
        return realisation.Verify(run, verify.Runner, contents, recording);
    }

    private IEnumerable<Check> CompareWithDisk(
        Realisation realisation,
        Target target,
        ImmutableArray<GeneratedFile> files
    ) =>
        verify is { Existing: true } && !realisation.ToolsShowEveryEdit
            ?
            [
                SourceComparison.Check(
                    realisation.TokensOf,
                    files.Select(file =>
                        (file, File.Exists(PathOf(target, file)) ? File.ReadAllText(PathOf(target, file)) : "")
                    )
                ),
            ]
            : [];

    private string PathOf(Target target, GeneratedFile file) => Path.Combine(folder, target.Name, file.Name);
}
