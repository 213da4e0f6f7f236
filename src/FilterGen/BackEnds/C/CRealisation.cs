using System.Text;
using System.Text.RegularExpressions;
using FilterGen.BackEnds.C.Checks;
using FilterGen.BackEnds.C.Costs;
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

internal sealed partial class CRealisation(BuildJob job, CRequest request, FixedPointFilter filter)
    : DigitalRealisation(job, request.Target, filter)
{
    private static readonly ImmutableArray<string> Headers = ["platform.h", "semihosting.h"];

    // The target's own, even where the datapath is another's.
    private readonly ProcessorCosts _costs = request.IsCompact
        ? request.Processor.Costs.Compact
        : request.Processor.Costs;

    private CView View =>
        field ??= new CView(Name, Job.Filter, FixedPoint, request.Processor.Intrinsics, Target, _costs);

    private double Estimate => _costs.Of(FixedPoint.Chain).Total;

    public override ImmutableArray<GeneratedFile> Emit() =>
        Templates.RenderAll(Target.Templates, Name, View, Target.TemplateFiles);

    public override TargetReport Simulate()
    {
        long bytes =
            (View.Lag * (View.SampleBits > 16 ? 4 : 2))
            + ((View.Convolution?.TwiceLength * View.Convolution?.HistoryBits / 8) ?? 0)
            + View.States.Sum(state => state.Type == "int64_t" ? 8 : 4);
        long table = View.Convolution?.TableBytes ?? 0;
        string tableNote =
            table == 0 ? "" : Invariant($" Where constants are kept in RAM, as on an AVR, the taps take {table} more.");
        TargetReport report = base.Simulate();
        return report with
        {
            Notes =
                bytes + table > request.Processor.RamBytes / 2
                    ? report.Notes.Add(
                        Invariant($"The state takes about {bytes} bytes, ")
                            + Invariant($"and this core has {request.Processor.RamBytes} of RAM in all.{tableNote}")
                    )
                    : report.Notes,
        };
    }

    public override Check Verify(
        ToolRun run,
        ToolRunner runner,
        IReadOnlyDictionary<string, byte[]> files,
        Stimulus? recording
    )
    {
        var script = new HarnessScript(FixedPoint, Estimate, ((CRun)run).ScriptBytes, recording);
        (string Path, string Text)[] support =
        [
            ("harness.c", Templates.Render("c/harness.sbn", View, Target.TemplateFiles)),
            ("longest.h", Invariant($"enum {{ LONGEST = {script.LongestBlock} }};\n")),
            .. Headers.Select(header => (header, ResourceFolder.Targets.Read(header))),
        ];
        return script.Judge((CRun)run, bytes =>
            RunTools(
                run,
                runner,
                files,
                "result.bin",
                [.. support.Select(file => (file.Path, Encoding.UTF8.GetBytes(file.Text))), ("script.bin", bytes)]
            )
        );
    }

    public override Regex TokensOf(string fileName) => Tokens();

    protected override DigitalReport ReportOn(DigitalFigures figures) =>
        new CReport(Job.Filter, figures, Estimate, _costs.CountsCycles);

    [GeneratedRegex(@"/\*[\s\S]*?\*/|//.*|#[ \t]*(include|pragma).*|" + SourceComparison.Token)]
    private static partial Regex Tokens();
}
