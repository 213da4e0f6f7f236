using FilterGen.Circuits;
using FilterGen.Design.Digital;
using FilterGen.Design.Fractional;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Emit;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Numerics;
using Plot = (FilterGen.Reports.Chart Chart, string Caption);

namespace FilterGen.Reports;

/// <summary>report.html: one page that needs no network and no script.</summary>
internal static class HtmlReport
{
    // Of a longer cascade, the first sections and the output stage are drawn.
    private const int MaxDiagrams = 12;

    public static string Write(BuildReport report) =>
        Templates.Render(
            "report/report.sbn",
            new
            {
                report.Name,
                report.Headline,
                report.Verdict,
                Outcome = report.Failed ? "failed"
                : report.Passed && report.Targets.Length > 0 ? "passed"
                : "not-run",
                report.Warnings,
                Saturation = report.Saturation.Summary,
                Designs = Designs(report)
                    .Select(
                        (entry, i) =>
                            new
                            {
                                Headline = report.Filter.Headline(entry.Design),
                                Facts = report
                                    .Filter.Facts(entry.Design)
                                    .Select(fact => new { fact.Label, fact.Text })
                                    .ToArray(),
                                Plots = Figures(entry.Plots, Invariant($"plot{i}-")),
                            }
                    )
                    .ToArray(),
                Targets = report.Targets.Select(target => Describe(report, target)).ToArray(),
            }
        );

    /// <summary>The digital design with its targets, then each design that circuits follow.</summary>
    private static IEnumerable<(IDesign Design, IEnumerable<Plot> Plots)> Designs(BuildReport report)
    {
        Curve[] digital =
        [
            .. report
                .Targets.Where(t => t.Digital is not null)
                .Select(t => new Curve(t.Target.Name, t.Digital!.Filter.Quantised)),
        ];
        if (report.Filter is IrrationalFilter irrational)
        {
            return new IrrationalPlots(irrational, report)
                .Sections()
                .Select(section =>
                    section.Design is not DirectDesign built
                        ? section
                        : (
                            built,
                            [
                                .. section.Plots,
                                new TimePlots(built, digital).Of(Excitation.Impulse),
                                new ResponsePlot(built, null, digital).GroupDelay,
                                .. RootPlot.Of(built, digital),
                            ]
                        )
                );
        }

        // A circuit's time response is slow to compute, and an ideal ladder's is the design's.
        List<(IDesign, IEnumerable<Plot>)> designs =
        [
            .. from target in report.Targets
            let circuit = target.Circuit
            where circuit is not null
            group (circuit, Curve: CircuitPlots.CurveOf(target.Target.Name, circuit)) by CircuitPlots.Backdrop(
                circuit
            ) into alike
            select PlotsOf(
                alike.First().circuit.Design,
                report.Filter.Mask,
                [.. alike.Select(each => each.Curve)],
                inTime: alike.Any(each => !each.circuit.Options.IsIdeal)
            ),
        ];
        return digital.Length > 0 || designs.Count == 0
            ? designs.Prepend(PlotsOf(report.Filter.Primary, report.Filter.Mask, digital, inTime: true))
            : designs;
    }

    private static (IDesign, IEnumerable<Plot>) PlotsOf(IDesign design, Mask? mask, Curve[] realisations, bool inTime)
    {
        (var response, var time) = (
            new ResponsePlot(design, mask, realisations),
            new TimePlots(design, inTime ? realisations : [])
        );
        return (
            design,
            [
                response.Whole,
                response.Passband,
                response.GroupDelay,
                .. RootPlot.Of(design, realisations),
                time.Of(Excitation.Impulse),
                time.Of(Excitation.Step),
            ]
        );
    }

    private static object[] Figures(IEnumerable<Plot> plots, string id) =>
        [.. plots.Select((plot, i) => new { Svg = plot.Chart.ToSvg(Invariant($"{id}{i}")), plot.Caption })];

    private static object Describe(BuildReport report, TargetReport target) =>
        new
        {
            target.Target.Name,
            target.Target.Description,
            Tally = target
                .Checks.OrderBy(check => check.Status)
                .CountBy(check => check.StatusText)
                .Select(status => new { Status = status.Key, Count = status.Value })
                .ToArray(),
            target.Cost,
            target.Accuracy,
            target.Checks,
            target.Notes,
            Entity = HdlNames.Entity(report.Name),
            Module = HdlNames.Module(report.Name),
            Files = target
                .Files.Select(path => new
                {
                    Path = path,
                    Suffix = path[(target.Target.Name.Length + 1 + report.Name.Length)..],
                })
                .ToArray(),
            Parts = target.TwoPort?.Parts.Select(part => new[] { part.Name, part.Text, part.From, part.To }).ToArray()
                ?? [],
            Datapath = target.Digital is null ? null : Describe(target.Digital, target.Target.Name),
            Circuit = target.Circuit is null ? null : Describe(report, target.Circuit, target.Target.Name),
        };

    private static object Describe(DigitalFigures digital, string id)
    {
        FixedPointFilter filter = digital.Filter;
        ImmutableArray<Stage> stages = filter.Datapath.Stages;
        return new
        {
            filter.Options.Costs.Unit,
            filter.Datapath.SampleBits,
            filter.Datapath.Lag,
            filter.Quantised.Convention,
            Plots = Figures([ErrorPlot.Of(filter)], $"{id}-"),
            Diagrams = stages
                .SkipLast(1)
                .Take(MaxDiagrams)
                .Append(stages[^1])
                .Select(stage => new FlowDiagram(filter.Datapath, filter.Proof.Ranges, stage))
                .ToArray(),
            Undrawn = Math.Max(stages.Length - 1 - MaxDiagrams, 0),
            Taps = filter.Quantised is Fir fir
                ? string.Join(", ", fir.Taps.Select(tap => Quantity.Rounded(tap, 12)))
                : null,
            Sections = (filter.Quantised as Cascade)
                ?.Sections.Select(section => section.Row.Select(value => Quantity.Rounded(value, 12)).ToArray())
                .ToArray()
                ?? [],
            LimitCycle = Quantity.Rounded(filter.Proof.LimitCycleLsb, 2),
            Candidates = filter
                .Candidates.Select(c =>
                    new[]
                    {
                        c.Structure,
                        c.Variation,
                        c.Cost is { } cost ? Quantity.Exact(cost) : "",
                        c.NoiseLsb is { } noise ? Quantity.Rounded(noise, 3) : "",
                        c.Reason,
                    }
                )
                .ToArray(),
            Values = digital
                .Values.Select(v =>
                    new[]
                    {
                        v.Name,
                        Invariant($"{v.Proved.Bits}"),
                        Invariant($"{v.Proved.Min} to {v.Proved.Max}"),
                        Invariant($"{v.Seen.Min} to {v.Seen.Max}"),
                    }
                )
                .ToArray(),
        };
    }

    private static object Describe(BuildReport report, Circuit circuit, string id) =>
        new
        {
            Schematic = Templates.Render(
                "circuit/schematic.sbn",
                new { report.Name, Schematic = new Schematic(circuit.Netlist) }
            ),
            Remarks = string.Join(' ', Commentary.Parts(circuit)),
            Share = Quantity.Rounded(circuit.Yield?.Share ?? 0),
            Yield = circuit.Yield is not { } yield
                ? null
                : Invariant($"{yield.Passes} of {Quantity.Count(yield.Trials, "circuit")} keep ")
                    + Invariant(
                        $"{(report.Filter.Mask is null ? $"within {Quantity.Decibels(circuit.ToleranceDb)} of this passband" : "the mask")}, "
                    )
                    + "with each part drawn evenly from within "
                    + Invariant($"{Quantity.Rounded(100 * yield.Tolerance)}% of its value."),
            Parts = circuit
                .Netlist.Elements.Zip(circuit.Sensitivities, (e, sensitivity) =>
                    new[]
                    {
                        e.Name,
                        Quantity.WithUnit(e.Value, e.Unit),
                        e.From,
                        e.To,
                        e.Ohms > 0 ? Quantity.WithUnit(e.Ohms, "ohm", 3) : "none",
                        Invariant($"{sensitivity.PassbandDb:0.000}"),
                        Invariant($"{sensitivity.StopbandDb:0.000}"),
                    }
                )
                .ToArray(),
            Plots = Figures(CircuitPlots.Of(circuit, report.Filter.Mask), $"{id}-"),
        };
}
