using System.Text;
using System.Text.RegularExpressions;
using FilterGen.BackEnds.C.Checks;
using FilterGen.BackEnds.C.Costs;
using FilterGen.BackEnds.C.Expressions;
using FilterGen.BackEnds.C.Kernels;
using FilterGen.BackEnds.C.Views;
using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital;
using FilterGen.Emit;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.IO.Files;
using FilterGen.Reports;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.C;

/// <summary>A filter as C for one processor.</summary>
internal sealed partial class CRealisation(BuildJob job, CRequest request, FixedPointFilter filter)
    : DigitalRealisation(job, request.Target, filter)
{
    private static readonly ImmutableArray<string> HarnessHeaders = ["platform.h", "semihosting.h"];

    // These are the target's own costs, even where its datapath was found for another target.
    private readonly ProcessorCosts _costs = request.EmittedCosts;

    public override ImmutableArray<GeneratedFile> Emit() =>
        Templates.RenderAll(Target.Templates, Name, BuildView(), Target.TemplateFiles);

    public override TargetReport Simulate()
    {
        TargetReport report = base.Simulate();
        return RamNote() is { } note ? report with { Notes = report.Notes.Add(note) } : report;
    }

    public override Check Verify(
        ToolRun run,
        ToolRunner runner,
        IReadOnlyDictionary<string, byte[]> files,
        Stimulus? recording
    )
    {
        var tools = (CRun)run;
        var script = HarnessScript.Plan(FixedPoint, EstimateCost(), tools.ScriptBytes, recording);
        (string Path, byte[] Contents)[] harness = HarnessFiles(script);
        return HarnessCheck.Run(script, FixedPoint, tools, scriptFile =>
            RunTools(run, runner, files, "result.bin", [.. harness, ("script.bin", scriptFile)])
        );
    }

    public override Regex TokensOf(string fileName) => Tokens();

    protected override DigitalReport ReportOn(DigitalFigures figures) =>
        new CReport(Job.Filter, figures, EstimateCost(), _costs.Prices.CountsCycles);

    private double EstimateCost() => _costs.Of(FixedPoint.Chain).Total;

    private CView BuildView()
    {
        var library = new HelperLibrary(request.Processor.Intrinsics, Target.TemplateFiles);
        return CViewBuilder.Build(Name, Job.Filter, FixedPoint, _costs, library, Target.Description);
    }

    private (string Path, byte[] Contents)[] HarnessFiles(HarnessScript script)
    {
        (string Path, string Text)[] sources =
        [
            ("harness.c", Templates.Render("c/harness.sbn", BuildView(), Target.TemplateFiles)),
            ("longest.h", Invariant($"enum {{ LONGEST = {script.LongestBlock} }};\n")),
            .. HarnessHeaders.Select(header => (header, ResourceFolder.Targets.Read(header))),
        ];
        return [.. sources.Select(source => (source.Path, Encoding.UTF8.GetBytes(source.Text)))];
    }

    /// <summary>A note if the filter may take more than half of a small processor's RAM; otherwise null.</summary>
    private string? RamNote()
    {
        if (request.Processor.RamBytes is not { } ramBytes)
        {
            return null;
        }

        ImmutableArray<CKernel> kernels = CKernelList.Plan(FixedPoint.Chain, _costs.Prices, _costs.Layout);
        long graphBytes = FixedPoint.Datapath.Delays.Sum(delay =>
            CType.ForArithmetic(FixedPoint.Proof.Ranges[delay].Bits).Bytes
        );
        long stateBytes = kernels.Sum(kernel => kernel.StateBytes) + graphBytes;
        long tableBytes = kernels.Sum(kernel => kernel.TableBytes);
        if (stateBytes + tableBytes <= ramBytes / 2)
        {
            return null;
        }

        string note = Invariant(
            $"The state takes about {stateBytes} bytes, and this core has {ramBytes} of RAM in all."
        );
        return tableBytes == 0
            ? note
            : note + Invariant($" Where constants are kept in RAM, as on an AVR, the taps take {tableBytes} more.");
    }

    // A comparison of sources skips comments, and #include and #pragma lines.
    [GeneratedRegex(@"/\*[\s\S]*?\*/|//.*|#[ \t]*(include|pragma).*|" + SourceComparison.Token)]
    private static partial Regex Tokens();
}
