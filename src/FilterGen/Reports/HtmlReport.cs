using FilterGen.Design;
using FilterGen.Emit;
using FilterGen.Numerics;

namespace FilterGen.Reports;

/// <summary>report.html: one page that needs no network and no script.</summary>
internal static class HtmlReport
{
    public static string Write(BuildReport report)
    {
        (string, ILinearFilter)[] digital = [.. report.Targets.Where(t => t.Digital is not null).Select(t => (t.Target.Name, (ILinearFilter)t.Digital!.Filter.Quantised))];
        List<(IDesign Design, (string, ILinearFilter)[] Realisations)> designs =
            [.. report.Targets.Where(t => t.Circuit is not null).Select(t => ((IDesign)t.Circuit!.Design, new[] { (t.Target.Name, (ILinearFilter)t.Circuit.Simulator) }))];
        if (digital.Length > 0 || designs.Count == 0)
        {
            designs.Insert(0, (report.Filter.Primary, digital));
        }

        return Templates.Render("report/report.sbn", new
        {
            report.Name,
            report.Verdict,
            Style = Templates.Render("report/style.sbn", new { }),
            Outcome = report.Failed ? "failed" : report.Passed && report.Targets.Length > 0 ? "passed" : "not-run",
            Section.Convention,
            HasMask = report.Filter.Mask is not null,
            Designs = designs.Select((entry, i) => Describe(report.Filter, entry.Design, entry.Realisations, Invariant($"plot{i}"))).ToArray(),
            Targets = report.Targets.Select(Describe).ToArray(),
        });
    }

    private static object Describe(FilterDesign filter, IDesign design, (string, ILinearFilter)[] realisations, string id)
    {
        var plot = new ResponsePlot(design, filter.Mask, realisations);
        return new
        {
            Headline = DesignText.Headline(filter, design),
            Facts = DesignText.Facts(filter, design).Select(fact => new { fact.Label, fact.Text }).ToArray(),
            Whole = plot.Whole(id + "a"),
            Passband = plot.Passband(id + "b"),
        };
    }

    private static object Describe(TargetReport target) => new
    {
        target.Target.Name,
        target.Summary,
        target.Checks,
        target.Notes,
        target.Files,
        Sections = target.Digital?.Filter.Quantised.Sections.Select(section => section.Row.Select(value => Quantity.Rounded(value, 12)).ToArray()).ToArray() ?? [],
        Parts = target.Circuit?.Netlist.Elements.Select(e => new[] { e.Name, Quantity.WithUnit(e.Value, e.Unit), e.From, e.To }).ToArray() ?? [],
    };
}
