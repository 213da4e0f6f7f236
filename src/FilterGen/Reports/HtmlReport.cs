using FilterGen.Design.Requests;
using FilterGen.Emit;
using FilterGen.Reports.Charts;
using FilterGen.Reports.Designs;

namespace FilterGen.Reports;

/// <summary>report.html: one page that needs no network and no script.</summary>
internal static class HtmlReport
{
    public static string Write(BuildReport report)
    {
        FilterRequest request = report.Designs.Request;
        TargetOverlays overlays = TargetOverlays.Of([
            .. report.Targets.SelectMany(target => target.BackEnd.Overlays(target.Target.Name)),
        ]);
        IEnumerable<DesignSection> sections = DesignReport.For(request).Sections(report.Designs, overlays);
        return Templates.Render(
            "report/report.sbn",
            new
            {
                report.Name,
                report.Headline,
                report.Verdict,
                Outcome = OutcomeClass(report),
                report.Warnings,
                Saturation = report.Saturation.Summary,
                Designs = sections.Select((section, number) => SectionView(request, section, number)).ToArray(),
                Targets = report.Targets.Select(target => TargetView(report.Name, target)).ToArray(),
            }
        );
    }

    /// <summary>The view of some plots, whose ids start with a prefix.</summary>
    public static object[] Figures(IEnumerable<Plot> plots, string id) =>
        [.. plots.Select((plot, i) => new { Svg = plot.Chart.ToSvg(Invariant($"{id}{i}")), plot.Caption })];

    /// <summary>The CSS class that colours the verdict.</summary>
    private static string OutcomeClass(BuildReport report) =>
        report switch
        {
            { Failed: true } => "failed",
            { Passed: true, Targets.Length: > 0 } => "passed",
            _ => "not-run",
        };

    private static object SectionView(FilterRequest request, DesignSection section, int number)
    {
        (string headline, ImmutableArray<Fact> facts) = section.Words
            ?? (request.Headline(section.Design), [.. request.Facts(section.Design)]);
        return new
        {
            Headline = headline,
            Facts = facts.Select(fact => new { fact.Label, fact.Text }).ToArray(),
            Plots = Figures(section.Plots, Invariant($"plot{number}-")),
        };
    }

    private static object TargetView(string filterName, TargetReport target)
    {
        PageDetails details = target.BackEnd.Details(filterName, target.Target.Name);

        // Every file's path starts with the target's folder and the filter's name.
        int stemLength = $"{target.Target.Name}/{filterName}".Length;
        return new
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
            Entity = HdlNames.Entity(filterName),
            Module = HdlNames.Module(filterName),
            Files = target.Files.Select(path => new { Path = path, Suffix = path[stemLength..] }).ToArray(),
            details.Parts,
            details.Datapath,
            details.Steps,
            details.Circuit,
            details.Channels,
        };
    }
}
