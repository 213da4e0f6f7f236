using FilterGen.Design.Figures;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Emit;

namespace FilterGen.Reports;

/// <summary>
/// compare.html: the table, and the curves overlaid. Ticking a row hides or shows its curves, with no script.
/// </summary>
internal sealed class ComparisonPage(Comparison comparison)
{
    private const int SmoothPoints = 300;
    private const double Thickness = 1.4;

    // A family's colour is also how the style sheet finds its curves, so no two may be the same.
    private static readonly string[] Colours =
    [
        "#0072b2",
        "#d55e00",
        "#e69f00",
        "#7a3b9c",
        "#6b6b6b",
        "#009e73",
        "#56b4e9",
        "#cc79a7",
        "#8a9a00",
        "#a6281c",
        "#7f5a2b",
        "#ff6f91",
        "#1b2a8f",
        "#00b8b8",
        "#2f5d1f",
        "#111111",
    ];

    private readonly (string Name, string Colour, Merits Merits)[] _designs =
    [
        .. comparison
            .Contenders.Index()
            .Where(row => row.Item.Merits is not null)
            .Select(row => (row.Item.Family.Key, Colours[row.Index], row.Item.Merits!)),
    ];

    private Mask Mask => comparison.Mask;

    public string Write() =>
        Templates.Render(
            "report/compare.sbn",
            new
            {
                comparison.Name,
                comparison.Headline,
                Facts = DesignText.Facts(Mask).Select(fact => new { fact.Label, fact.Text }).ToArray(),
                Columns = Comparison.Columns.Select(column => new { column.Heading, column.Meaning }).ToArray(),
                Rows = comparison
                    .Contenders.Select(
                        (contender, i) =>
                            new
                            {
                                contender.Family.Key,
                                Colour = Chart.Css(Colours[i]),
                                Cells = Comparison.Cells(contender),
                                Remark = contender.Refusal ?? contender.Settings ?? "",
                            }
                    )
                    .ToArray(),
                Plots = _designs.Length == 0
                    ? []
                    : Charts(legends: false)
                        .Select((plot, i) => new { Svg = plot.Chart.ToSvg(Invariant($"plot{i}")), plot.Caption })
                        .ToArray(),
            }
        );

    /// <param name="legends">Whether each chart names its lines, which the page leaves to its table.</param>
    public ImmutableArray<(Chart Chart, string Caption)> Charts(bool legends)
    {
        // The edges, with a few transition bands around them; and the passband alone, as far as it has ends.
        double[] edges = [.. Mask.PassEdges, .. Mask.StopEdges];
        double transition = Mask.Transitions.Max(gap => gap.High / gap.Low),
            highest = comparison.SampleRate / 2 ?? double.PositiveInfinity;
        FrequencyRange Around(double[] inner, double room) =>
            new(inner.Min() / room, Math.Min(inner.Max() * room, highest));
        FrequencyRange whole = Around(edges, Math.Min(10, Math.Pow(transition, 2))),
            near = Around([.. Mask.PassEdges], Math.Min(1.15, transition));
        FrequencyRange passband = Mask.Band switch
        {
            Band.Lowpass => near with { Low = 0 },
            Band.Highpass => near with { High = Math.Min(5 * near.High, highest) },
            Band.Bandpass => near,
            _ => whole,
        };

        Chart Overlay(Chart chart, Func<Merits, IEnumerable<(double, double)>> curve, bool masked = false)
        {
            if (masked)
            {
                chart.Forbid(Mask, gainDb: 0);
            }

            Array.ForEach(_designs, design =>
                chart.Draw(legends ? design.Name : null, design.Colour, Thickness, curve(design.Merits))
            );
            return chart;
        }

        IEnumerable<(double, double)> Magnitude(Merits merits, FrequencyRange range) =>
            Sweep(merits, range).Select(point => (point.FrequencyHz, point.MagnitudeDb));

        // The typical family sets the scales of time, so that one slow filter does not flatten the rest.
        double longestDelay =
            1.6 * Median(merits => Mask.PassEdges.Max(edge => merits.Design.At(edge).GroupDelaySeconds));
        double duration = 1.1 * Median(merits => merits.Step.SettlingSeconds ?? longestDelay);
        bool inverted = Mask.Band.IsInverted();
        return
        [
            (
                Overlay(
                    Chart.OverFrequency(whole, "dB", -1.4 * Mask.AttenuationDb, Mask.AttenuationDb / 10),
                    merits => Magnitude(merits, whole),
                    masked: true
                ),
                "The response. It must stay out of the shaded areas."
            ),
            (
                Overlay(
                    Chart.OverFrequency(passband, "dB", -1.2 * Mask.RippleDb, 0.1 * Mask.RippleDb),
                    merits => Magnitude(merits, passband),
                    masked: true
                ),
                "The passband, enlarged."
            ),
            (
                Overlay(Chart.OverFrequency(passband, "group delay", 0, longestDelay, unit: "s"), merits =>
                    Sweep(merits, passband).Select(point => (point.FrequencyHz, point.GroupDelaySeconds))
                ),
                "Group delay in the passband."
            ),
            (
                Overlay(
                    Chart.OverTime(duration, "step response", inverted ? -0.6 : -0.1, inverted ? 1.1 : 1.35),
                    merits => merits.Step.Until(duration, SmoothPoints).Select(point => (point.Seconds, point.Value))
                ),
                Mask.Band.EdgeCount() == 2 ? "The envelope of a tone switched on at the centre." : "The step response."
            ),
        ];
    }

    private static IEnumerable<ResponsePoint> Sweep(Merits merits, FrequencyRange range) =>
        range
            .PointsOf(merits.Design.Grid)
            .Concat(
                Enumerable
                    .Range(1, SmoothPoints - 1)
                    .Select(i => double.Lerp(range.Low, range.High, (double)i / SmoothPoints))
            )
            .Order()
            .Select(merits.Design.At);

    private double Median(Func<Merits, double> figure) =>
        _designs.Select(design => figure(design.Merits)).Order().ElementAt(_designs.Length / 2);
}
