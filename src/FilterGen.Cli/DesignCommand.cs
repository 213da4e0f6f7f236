using System.CommandLine;
using FilterGen.Reports;
using FilterGen.Specs;

namespace FilterGen.Cli;

internal sealed class DesignCommand : SpecificationCommand
{
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON, at full precision." };

    public DesignCommand(Terminal terminal)
        : base("design", "Print the design: its order, corners, sections, poles and zeros.", terminal) => Add(_json);

    protected override ExitCode Execute(Specification specification, ParseResult parsed)
    {
        Terminal.Output.Write(
            specification.WithSourceLocation(() =>
                parsed.GetValue(_json)
                    ? DesignJson.ToText(DesignJson.Describe(specification.Name, specification.Filter))
                    : string.Join('\n', DesignListing.Lines(specification.Name, specification.Filter)) + "\n"
            )
        );

        // A design that misses its mask is still shown, so that the user can see by how much.
        specification.RequireMask(specification.Filter.Primary);
        return ExitCode.Passed;
    }
}
