using System.CommandLine;
using System.Globalization;
using FilterGen.Building;
using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Multirate;
using FilterGen.Design.Requests;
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
    private readonly Option<string> _stage = new("--stage")
    {
        HelpName = "N",
        Description = "Of a chain, only the stage with this number, from 1, or with this name.",
    };

    public ExportCommand(Terminal terminal)
        : base("export", "Write the coefficients for another tool.", terminal)
    {
        Add(_format);
        Add(_output);
        Add(_bits);
        Add(_stage);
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
        ChainStage? stage = ChooseStage(parsed, specification.Chain);
        (FilterRequest filter, DigitalDesign design) = stage is null
            ? new DesignedFilter(specification.Filter, designer.Digital("export"))
            : MultirateDesign.Alone(designer.Stage(stage.Number, "export"));
        format.RequireHolds(design, origin);

        var request = new ExportRequest(
            specification.Name,
            filter,
            design,
            Math.Min(ToleranceDb(specification), design.SpareDb),
            bits
        );
        Exported exported = specification.WithSourceLocation(() =>
            stage is null ? ExportWhole(format, request) : ExportStage(format, request, stage)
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

    private static Exported ExportWhole(ExportFormat format, ExportRequest request)
    {
        request.Filter.RequireMask(request.Design);
        return format.Export(request);
    }

    /// <summary>The name tells the file from the whole chain's, and lets one program include several stages.</summary>
    private static Exported ExportStage(ExportFormat format, ExportRequest request, ChainStage stage) =>
        stage.Attempt(() => format.Export(request with { Name = Invariant($"{request.Name}_stage{stage.Number}") }));

    /// <summary>The key belongs to targets, so the tightest of theirs stands for the specification's.</summary>
    private static double ToleranceDb(Specification specification) =>
        specification
            .Targets.Select(request => request.RoundingToleranceDb)
            .OfType<double>()
            .DefaultIfEmpty(FixedPointLimits.DefaultToleranceDb)
            .Min();

    /// <summary>Null for the whole filter, which is also what the only stage is.</summary>
    private ChainStage? ChooseStage(ParseResult parsed, FilterChain chain)
    {
        if (parsed.GetValue(_stage) is not { } text)
        {
            return null;
        }

        bool isNumber = int.TryParse(text, CultureInfo.InvariantCulture, out int number);
        ChainStage[] meant =
        [
            .. chain.Stages.Where(stage =>
                isNumber ? stage.Number == number : text.Equals(stage.Name, StringComparison.OrdinalIgnoreCase)
            ),
        ];
        if (meant is not [ChainStage only])
        {
            string fault = meant.Length == 0 ? "is not a stage" : "is the name of several stages";
            string numbers =
                chain.Stages.Length == 1
                    ? "The only one is 1"
                    : Invariant($"Give a number from 1 to {chain.Stages.Length}");
            throw new Origin(_stage.Name).Error($"{UserText.Quote(text)} {fault}. {numbers}.");
        }

        return chain.Stages.Length == 1 ? null : only;
    }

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
