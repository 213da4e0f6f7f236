using System.CommandLine;
using FilterGen.Building;
using FilterGen.Formats;
using FilterGen.Reports;
using FilterGen.Specs;
using FilterGen.Verification;

namespace FilterGen.Cli;

internal class BuildCommand : SpecificationCommand
{
    private readonly FolderOption _folder = new("The folder for the files and reports; out/NAME by default.");
    private readonly Option<string[]> _targets = new("--target") { HelpName = "T", Description = "A target to build; repeat it for more. By default, those in the specification." };

    public BuildCommand(Terminal terminal)
        : this("build", "Design, emit, and check each target's simulator against the design.", terminal)
    {
    }

    protected BuildCommand(string name, string description, Terminal terminal)
        : base(name, description, terminal)
    {
        Add(_folder);
        Add(_targets);
    }

    protected virtual VerifyOptions? Verification(ParseResult parsed, IReadOnlyList<TargetRequest> targets) => null;

    protected override ExitCode Execute(Specification specification, ParseResult parsed)
    {
        string folder = _folder.Choose(parsed, specification);
        ImmutableArray<TargetRequest> targets = specification.Select(parsed.GetValue(_targets) ?? []);
        VerifyOptions? verify = Verification(parsed, targets);
        BuildReport report = new Builder(specification, folder, verify, verify is null ? _ => { } : Terminal.Error.WriteLine).Build(targets);
        Summarise(report, folder);
        return report.Failed ? ExitCode.Failed : report.Passed ? ExitCode.Passed : ExitCode.ToolMissing;
    }

    private void Summarise(BuildReport report, string folder)
    {
        Terminal.Print($"{report.Name}: {report.Headline}");
        foreach (TargetReport target in report.Targets)
        {
            Terminal.Print($"\n{target.Target.Name}: {target.Summary}");
            foreach (Check check in target.Checks)
            {
                Terminal.Print($"  {Terminal.Paint($"{check.StatusText,-7}", check.Status)} {check.Name,-12} {check.Detail}");
            }

            foreach (string note in target.Notes)
            {
                Terminal.Print($"  note: {note}");
            }
        }

        Terminal.Print($"\n{report.Verdict}\nReport: {UserText.Printable(Path.Combine(folder, "report.html"))}");
        Terminal.Output.Flush();
        if (report.SaturationWarning is { } warning)
        {
            Terminal.Report("warning", warning);
        }

        // A script that discards the summary must still learn why the exit code is not zero.
        foreach (TargetReport target in report.Targets)
        {
            foreach (Check check in target.Checks.Where(check => check.Status == (report.Failed ? CheckStatus.Failed : CheckStatus.NotRun) && check.CanRun && !report.Passed))
            {
                Terminal.Report("error", $"{target.Target.Name}: {check.Detail}");
            }
        }
    }
}
