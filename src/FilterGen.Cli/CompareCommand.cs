using System.CommandLine;
using FilterGen.Building;
using FilterGen.Diagnostics;
using FilterGen.IO.Files;
using FilterGen.Reports.Comparing;
using FilterGen.Specs;

namespace FilterGen.Cli;

/// <summary><c>filtergen compare</c>.</summary>
internal sealed class CompareCommand : SpecificationCommand
{
    private readonly FolderOption _folder = new("The folder for compare.html; out/NAME by default.");
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON, at full precision." };
    private readonly Option<bool> _analog = new("--analog")
    {
        Description = "Compare the analog designs, even where there is a sample rate.",
    };

    public CompareCommand(Terminal terminal)
        : base("compare", "Design every family for the specification's mask, and show them side by side.", terminal)
    {
        Add(_folder);
        Add(_json);
        Add(_analog);
    }

    protected override bool ComparesFamilies => true;

    protected override ExitCode Execute(Specification specification, ParseResult parsed)
    {
        string page = Path.Combine(_folder.Choose(parsed, specification), "compare.html");
        Comparison comparison = Comparer.Compare(specification, parsed.GetValue(_analog));
        PendingFile.WriteAll([(page, new ComparisonPage(comparison).Write())]);
        Terminal.Output.Write(
            parsed.GetValue(_json) ? comparison.ToJson() : string.Join('\n', comparison.Lines()).TrimEnd() + "\n"
        );
        Terminal.Output.Flush();
        Terminal.Error.WriteLine($"Curves: {UserText.Printable(page)}");
        if (comparison.Contenders.All(contender => contender.Merits is null))
        {
            throw new CannotMeetException(
                "stopband",
                "no family meets this mask",
                "Widen the transition band, or relax the ripple or the attenuation."
            );
        }

        return ExitCode.Passed;
    }
}
