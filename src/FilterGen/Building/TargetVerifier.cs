using System.Text;
using FilterGen.BackEnds.Common;
using FilterGen.Building.Recordings;
using FilterGen.Diagnostics;
using FilterGen.Emit;
using FilterGen.Reports;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.Building;

/// <summary>Runs one target's files in its real tools.</summary>
/// <param name="realised">The target.</param>
/// <param name="files">Its files, as they are generated.</param>
/// <param name="folder">Its own folder, inside the output folder.</param>
/// <param name="options">What was asked.</param>
internal sealed class TargetVerifier(
    RealisedTarget realised,
    ImmutableArray<GeneratedFile> files,
    string folder,
    VerifyOptions options
)
{
    private readonly Target _target = realised.Request.Target;
    private readonly Realisation _realisation = realised.Realisation;

    /// <summary>Adds a check for each of the target's runs, and any notes on the user's recording.</summary>
    /// <param name="report">The report of the built-in checks.</param>
    /// <param name="progress">Told of each run as it starts.</param>
    public TargetReport Verify(TargetReport report, Action<string> progress)
    {
        RecordedStimulus? recording =
            options.Recording is { } path && _target.HasDatapath
                ? RecordedStimulus.Read(path, _realisation.RequireSampleFilter())
                : null;
        IEnumerable<string> notes = recording?.Warnings.Select(warning => $"In the recording, {warning}") ?? [];

        List<Check> checks = [.. _target.Runs.Select(run => Obstacle(run) ?? Run(run, recording?.Stimulus, progress))];
        if (options.Existing && !_realisation.ToolsShowEveryEdit)
        {
            checks.Add(SourceComparison.Check(_realisation.TokensOf, files.Select(file => (file, TextOnDisk(file)))));
        }

        return report with
        {
            Checks = [.. report.Checks, .. checks],
            Notes = [.. report.Notes, .. notes],
        };
    }

    /// <summary>The check of a run that cannot start; null if it can.</summary>
    private Check? Obstacle(ToolRun run)
    {
        if (options.Existing && files.FirstOrDefault(file => !File.Exists(PathOf(file))) is { } absent)
        {
            return Check.That(run.Name, false, $"{_target.Name}/{absent.Name} is missing. Build it again.");
        }

        string[] missing = [.. run.Tools.Where(tool => options.Runner.Find(tool) is null)];
        if (missing.Length > 0)
        {
            string detail = $"PATH has no {UserText.List(missing, "or")}{_target.HowToInstall(missing)}";
            return new Check(run.Name, CheckStatus.NotRun, detail);
        }

        return null;
    }

    private Check Run(ToolRun run, Stimulus? recording, Action<string> progress)
    {
        progress($"{_target.Name}: running {run.Description}");
        return _realisation.Verify(run, options.Runner, files.ToDictionary(file => file.Name, BytesToRun), recording);
    }

    private byte[] BytesToRun(GeneratedFile file) =>
        options.Existing ? File.ReadAllBytes(PathOf(file)) : Encoding.UTF8.GetBytes(file.Text);

    private string TextOnDisk(GeneratedFile file) => File.Exists(PathOf(file)) ? File.ReadAllText(PathOf(file)) : "";

    private string PathOf(GeneratedFile file) => Path.Combine(folder, file.Name);
}
