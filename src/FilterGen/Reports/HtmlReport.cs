using FilterGen.Design.Digital;
using FilterGen.Design.Fractional;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Emit;
using Plot = (FilterGen.Reports.Chart Chart, string Caption);

namespace FilterGen.Reports;

/// <summary>report.html: one page that needs no network and no script.</summary>
internal static class HtmlReport
{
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
                                Headline = report.Designs.Request.Headline(entry.Design),
                                Facts = report
                                    .Designs.Request.Facts(entry.Design)
                                    .Select(fact => new { fact.Label, fact.Text })
                                    .ToArray(),
                                Plots = Figures(entry.Plots, Invariant($"plot{i}-")),
                            }
                    )
                    .ToArray(),
                Targets = report.Targets.Select(target => Describe(report, target)).ToArray(),
            }
        );

    /// <summary>The view of some plots, whose ids start with a prefix.</summary>
    public static object[] Figures(IEnumerable<Plot> plots, string id) =>
        [.. plots.Select((plot, i) => new { Svg = plot.Chart.ToSvg(Invariant($"{id}{i}")), plot.Caption })];

    /// <summary>The digital design with its targets, then each design that circuits follow.</summary>
    private static IEnumerable<(IDesign Design, IEnumerable<Plot> Plots)> Designs(BuildReport report)
    {
        Curve[] digital = [.. report.Overlays.Where(overlay => overlay.IsDigital).Select(overlay => overlay.Curve)];
        if (report.Designs.Request is IrrationalFilter irrational)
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

        Mask? mask = report.Designs.Request.Mask;
        List<(IDesign, IEnumerable<Plot>)> designs =
        [
            .. report
                .Overlays.Where(overlay => !overlay.IsDigital)
                .GroupBy(overlay => overlay.PlotGroup)
                .Select(alike =>
                    PlotsOf(
                        alike.First().Design,
                        mask,
                        [.. alike.Select(each => each.Curve)],
                        inTime: alike.Any(each => each.ShowsTimeResponse)
                    )
                ),
        ];
        return digital.Length > 0 || designs.Count == 0
            ? designs.Prepend(PlotsOf(report.Designs.Primary, mask, digital, inTime: true))
            : designs;
    }

    private static (IDesign, IEnumerable<Plot>) PlotsOf(IDesign design, Mask? mask, Curve[] realisations, bool inTime)
    {
        var response = new ResponsePlot(design, mask, realisations);
        var time = new TimePlots(design, inTime ? realisations : []);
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

    private static object Describe(BuildReport report, TargetReport target)
    {
        PageDetails details = target.BackEnd.Details(report.Name, target.Target.Name);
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
            Entity = HdlNames.Entity(report.Name),
            Module = HdlNames.Module(report.Name),
            Files = target
                .Files.Select(path => new
                {
                    Path = path,
                    Suffix = path[(target.Target.Name.Length + 1 + report.Name.Length)..],
                })
                .ToArray(),
            details.Parts,
            details.Datapath,
            details.Circuit,
        };
    }
}
