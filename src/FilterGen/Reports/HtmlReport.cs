using FilterGen.Circuits;
using FilterGen.Design;
using FilterGen.Design.Irrational;
using FilterGen.Emit;
using FilterGen.Numerics;

namespace FilterGen.Reports;

/// <summary>report.html: one page that needs no network and no script.</summary>
internal static class HtmlReport
{
    public static string Write(BuildReport report)
    {
        IEnumerable<(IDesign Design, IEnumerable<(Chart Chart, string Caption)> Plots)> designs = report.Filter is IrrationalFilter irrational ? new IrrationalPlots(irrational, report).Sections() : Designs(report);
        return Templates.Render("report/report.sbn", new
        {
            report.Name,
            report.Verdict,
            Outcome = report.Failed ? "failed" : report.Passed && report.Targets.Length > 0 ? "passed" : "not-run",
            report.Warnings,
            Designs = designs.Select((entry, i) => new
            {
                Headline = report.Filter.Headline(entry.Design),
                Facts = report.Filter.Facts(entry.Design).Select(fact => new { fact.Label, fact.Text }).ToArray(),
                Plots = Figures(entry.Plots, Invariant($"plot{i}-")),
            }).ToArray(),
            Targets = report.Targets.Select(target => Describe(report, target)).ToArray(),
        });
    }

    private static IEnumerable<(IDesign Design, IEnumerable<(Chart Chart, string Caption)> Plots)> Designs(BuildReport report)
    {
        Curve[] digital = [.. report.Targets.Where(t => t.Digital is not null).Select(t => new Curve(t.Target.Name, t.Digital!.Filter.Quantised))];
        List<(IDesign Design, Curve[] Realisations)> designs =
            [.. report.Targets.Where(t => t.Circuit is not null).Select(t => ((IDesign)t.Circuit!.Design, new[] { new Curve(t.Target.Name, t.Circuit.Simulator, t.Circuit.OffsetDb) }))];
        if (digital.Length > 0 || designs.Count == 0)
        {
            designs.Insert(0, (report.Filter.Primary, digital));
        }

        return designs.Select(entry => (entry.Design, new ResponsePlot(entry.Design, report.Filter.Mask, entry.Realisations).Plots));
    }

    private static object[] Figures(IEnumerable<(Chart Chart, string Caption)> plots, string id) => [.. plots.Select((plot, i) => new { Svg = plot.Chart.ToSvg(Invariant($"{id}{i}")), plot.Caption })];

    private static object Describe(BuildReport report, TargetReport target) => new
    {
        target.Target.Name,
        target.Summary,
        target.Checks,
        target.Notes,
        target.Files,
        target.Digital?.Filter.Quantised.Convention,
        Taps = target.Digital?.Filter.Quantised is Fir fir ? string.Join(", ", fir.Taps.Select(tap => Quantity.Rounded(tap, 12))) : null,
        Sections = (target.Digital?.Filter.Quantised as Cascade)?.Sections.Select(section => section.Row.Select(value => Quantity.Rounded(value, 12)).ToArray()).ToArray() ?? [],
        Datapath = target.Digital is null ? null : Describe(target.Digital),
        Parts = target.TwoPort?.Parts.Select(part => new[] { part.Name, part.Text, part.From, part.To }).ToArray() ?? [],
        Delay = target.Digital?.Filter.Datapath.Lag ?? 0,
        Circuit = target.Circuit is null ? null : Describe(report, target.Circuit, target.Target.Name),
    };

    private static object Describe(DigitalFigures digital) => new
    {
        digital.Filter.Options.Costs.Unit,
        LimitCycle = Quantity.Rounded(digital.Filter.Proof.LimitCycleLsb, 2),
        Candidates = digital.Filter.Candidates.Select(c => new[]
        {
            c.Structure, c.Variation, c.Cost is { } cost ? Quantity.Exact(cost) : "", c.NoiseLsb is { } noise ? Quantity.Rounded(noise, 3) : "", c.Reason,
        }).ToArray(),
        Values = digital.Values.Select(v => new[] { v.Name, Invariant($"{v.Proved.Bits}"), Invariant($"{v.Proved.Min} to {v.Proved.Max}"), Invariant($"{v.Seen.Min} to {v.Seen.Max}") }).ToArray(),
    };

    private static object Describe(BuildReport report, Circuit circuit, string id) => new
    {
        Schematic = Templates.Render("circuit/schematic.sbn", new { report.Name, Schematic = new Schematic(circuit.Netlist) }),
        Remarks = string.Join(' ', Commentary.Parts(circuit)),
        Yield = circuit.Yield is not { } yield ? null : Invariant(
            $"{yield.Passes} of {Quantity.Count(yield.Trials, "circuit")} keep {(report.Filter.Mask is null ? $"within {Quantity.Decibels(circuit.ToleranceDb)} of this passband" : "the mask")}, with each part drawn evenly from within {Quantity.Rounded(100 * yield.Tolerance)}% of its value."),
        Parts = circuit.Netlist.Elements.Zip(circuit.Sensitivities, (e, sensitivity) => new[]
        {
            e.Name, Quantity.WithUnit(e.Value, e.Unit), e.From, e.To, e.Ohms > 0 ? Quantity.WithUnit(e.Ohms, "ohm", 3) : "none",
            Invariant($"{sensitivity.PassbandDb:0.000}"), Invariant($"{sensitivity.StopbandDb:0.000}"),
        }).ToArray(),
        Plots = Figures(CircuitPlots.Of(circuit, report.Filter.Mask), id),
    };
}
