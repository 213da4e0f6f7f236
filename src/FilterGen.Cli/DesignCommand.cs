using System.CommandLine;
using FilterGen.Building;
using FilterGen.Design.Requests;
using FilterGen.Reports.Designs;
using FilterGen.Specs;

namespace FilterGen.Cli;

/// <summary><c>filtergen design</c>.</summary>
internal sealed class DesignCommand : SpecificationCommand
{
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON, at full precision." };

    public DesignCommand(Terminal terminal)
        : base("design", "Print the design: its order, corners, sections, poles and zeros.", terminal) => Add(_json);

    protected override ExitCode Execute(Specification specification, ParseResult parsed)
    {
        var designer = new Designer(specification);
        FilterDesigns designs = designer.All();
        Terminal.Output.Write(
            specification.WithSourceLocation(() =>
                parsed.GetValue(_json)
                    ? DesignJson.ToText(DesignJson.Describe(specification.Name, designs))
                    : string.Join('\n', DesignListing.Lines(specification.Name, designs)) + "\n"
            )
        );

        foreach (string warning in specification.WarningsOf(designs.Primary))
        {
            Terminal.Report("warning", warning);
        }

        // A design that misses its mask is still shown, so that the user can see by how much.
        designer.RequireMask(designs.Primary);
        return ExitCode.Passed;
    }
}
