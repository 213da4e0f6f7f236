using System.CommandLine;
using System.Globalization;
using FilterGen.Building;
using FilterGen.Design.Digital;
using FilterGen.Diagnostics;
using FilterGen.Export;
using FilterGen.Export.Rounding;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.IO.Files;
using FilterGen.Specs;

namespace FilterGen.Cli;

/// <summary><c>filtergen export</c>.</summary>
internal sealed class ExportCommand : SpecificationCommand
{
    private readonly Option<string> _format = new("--format")
    {
        HelpName = "F",
        Description = $"{ExportFormat.Choices}.",
    };
    private readonly Option<string> _output = new("--output", "-o")
    {
        HelpName = "FILE",
        Description = "The file to write; standard output by default.",
    };
    private readonly Option<string> _bits = new("--bits")
    {
        HelpName = "N",
        Description = Invariant(
            $"For coe, the width of a tap; by default {CoeExport.DefaultBits}, or more if the response needs it."
        ),
    };

    public ExportCommand(Terminal terminal)
        : base("export", "Write the coefficients for another tool.", terminal)
    {
        Add(_format);
        Add(_output);
        Add(_bits);
    }

    protected override ExitCode Execute(Specification specification, ParseResult parsed)
    {
        var origin = new Origin(_format.Name);
        ExportFormat format = ExportFormat.Named(
            parsed.GetValue(_format) ?? throw origin.Error($"export needs this option. Use {ExportFormat.Choices}."),
            origin
        );
        int? bits = Bits(parsed, format);
        string? path = OutputPath(parsed, specification);
        var designer = new Designer(specification);
        DigitalDesign design = designer.Digital("export");
        format.RequireHolds(design.Coefficients, origin);
        designer.RequireMask(design);

        Exported exported = specification.WithSourceLocation(() =>
            format.Export(new(specification.Name, specification.Filter, design, ToleranceDb(specification), bits))
        );
        if (path is null)
        {
            Terminal.Output.Write(exported.Text);
            Terminal.Output.Flush();
        }
        else
        {
            PendingFile.WriteAll([(path, exported.Text)]);
            Terminal.Error.WriteLine($"Wrote {UserText.Printable(path)}.");
        }

        foreach (Finding finding in exported.Findings)
        {
            Terminal.Report(finding.IsWarning ? "warning" : "note", finding.Text);
        }

        return ExitCode.Passed;
    }

    /// <summary>The key belongs to targets, so the tightest of theirs stands for the specification's.</summary>
    private static double ToleranceDb(Specification specification) =>
        specification
            .Targets.Select(request => request.RoundingToleranceDb)
            .OfType<double>()
            .DefaultIfEmpty(FixedPointLimits.DefaultToleranceDb)
            .Min();

    private int? Bits(ParseResult parsed, ExportFormat format)
    {
        if (parsed.GetValue(_bits) is not { } text)
        {
            return null;
        }

        var origin = new Origin(_bits.Name);
        if (!format.TakesBits)
        {
            throw origin.Error($"only coe has a width to set, and {format.Key} has none. Remove this option.");
        }

        if (
            !int.TryParse(text, CultureInfo.InvariantCulture, out int bits)
            || bits is < CoeExport.MinBits or > CoeExport.MaxBits
        )
        {
            string range = Invariant($"from {CoeExport.MinBits} to {CoeExport.MaxBits}");
            throw origin.Error($"{UserText.Quote(text)} is not a width. Give a whole number {range}.");
        }

        return bits;
    }

    /// <summary>Null for standard output.</summary>
    private string? OutputPath(ParseResult parsed, Specification specification)
    {
        if (parsed.GetValue(_output) is not { } path || path == "-")
        {
            return null;
        }

        specification.RequireNotSource(path);
        if (Path.GetFileName(path).Length == 0)
        {
            throw new Origin(_output.Name).Error(
                $"{UserText.Quote(path)} does not name a file. Name one, or leave this option out."
            );
        }

        return path;
    }
}
