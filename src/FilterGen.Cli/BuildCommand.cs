using System.CommandLine;
using FilterGen.BackEnds.Common;
using FilterGen.Building;
using FilterGen.Reports;
using FilterGen.Specs;

namespace FilterGen.Cli;

/// <summary><c>filtergen build</c>.</summary>
internal class BuildCommand : SpecificationCommand
{
    private readonly FolderOption _folder = new("The folder for the files and reports; out/NAME by default.");
    private readonly Option<string[]> _targets = new("--target")
    {
        HelpName = "T",
        Description = "A target to build; repeat it for more. By default, those in the specification.",
    };
    private readonly Option<bool> _verbose = new("--verbose", "-v")
    {
        Description = "Print the evidence for every check, as the report has it.",
    };

    public BuildCommand(Terminal terminal)
        : this("build", "Design, emit, and check each target's simulator against the design.", terminal) { }

    protected BuildCommand(string name, string description, Terminal terminal)
        : base(name, description, terminal)
    {
        Add(_folder);
        Add(_targets);
        Add(_verbose);
    }

    protected virtual VerifyOptions? Verification(ParseResult parsed, IReadOnlyList<TargetRequest> targets) => null;

    protected override ExitCode Execute(Specification specification, ParseResult parsed)
    {
        string folder = _folder.Choose(parsed, specification);
        ImmutableArray<TargetRequest> targets = specification.Select(parsed.GetValue(_targets) ?? []);
        VerifyOptions? verify = Verification(parsed, targets);
        BuildReport report;
        using (var progress = new StepProgress(Terminal, logsEveryStep: verify is not null))
        {
            report = new Builder(specification, folder, verify, progress.Start).Build(targets);
        }

        new BuildSummary(Terminal, report, parsed.GetValue(_verbose)).Print(folder);
        return report switch
        {
            { Failed: true } => ExitCode.Failed,
            { Passed: true } => ExitCode.Passed,
            _ => ExitCode.ToolMissing,
        };
    }
}
