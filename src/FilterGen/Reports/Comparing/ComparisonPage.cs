using FilterGen.Design.Figures;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Emit;
using FilterGen.Reports.Charts;

namespace FilterGen.Reports.Comparing;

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

    private readonly Entry[] _entries = [.. EntriesOf(comparison)];

    private Mask Mask => comparison.Mask;

    private double HighestHz => (comparison.SampleRate / 2) ?? double.PositiveInfinity;

    /// <summary>The ratio between the ends of the widest transition band.</summary>
    private double TransitionRatio => Mask.Transitions.Max(gap => gap.High / gap.Low);

    public string Write() =>
        Templates.Render(
            "report/compare.sbn",
            new
            {
                comparison.Name,
                comparison.Headline,
                Facts = DesignText.Facts(Mask).Select(fact => new { fact.Label, fact.Text }).ToArray(),
                Columns = Comparison.Columns.Select(column => new { column.Heading, column.Meaning }).ToArray(),
                Rows = comparison.Contenders.Select(RowView).ToArray(),
                Plots = _entries.Length == 0 ? [] : HtmlReport.Figures(DrawPlots(legends: false), "plot"),
            }
        );

    /// <param name="legends">Whether each chart names its lines, which the page leaves to its table.</param>
    public ImmutableArray<Plot> DrawPlots(bool legends)
    {
        // The typical family sets the scales of time, so that one slow filter does not flatten the rest.
        double longestDelay = 1.6 * Median(DelayAtPassbandEdge);
        double duration = 1.1 * Median(merits => merits.Step.SettlingSeconds ?? longestDelay);
        return
        [
            DrawResponse(legends),
            DrawPassband(legends),
            DrawGroupDelay(longestDelay, legends),
            DrawStep(duration, legends),
        ];
    }

    private static IEnumerable<Entry> EntriesOf(Comparison comparison)
    {
        foreach ((int index, Contender contender) in comparison.Contenders.Index())
        {
            if (contender.Merits is { } merits)
            {
                yield return new(contender.Family.Key, Colours[index], merits);
            }
        }
    }

    private static object RowView(Contender contender, int index) =>
        new
        {
            contender.Family.Key,
            Colour = Chart.Css(Colours[index]),
            Cells = Comparison.Cells(contender),
            Remark = contender.Refusal ?? contender.Settings ?? "",
        };

    private Plot DrawResponse(bool legends)
    {
        FrequencyRange range = WholeRange();
        Chart chart = Chart.OverFrequency(range, "dB", -1.4 * Mask.AttenuationDb, Mask.AttenuationDb / 10);
        chart.ShadeMask(Mask, gainDb: 0);
        DrawFamilies(chart, legends, merits => Sweep(merits, range, point => point.MagnitudeDb));
        return new(chart, "The response. It must stay out of the shaded areas.");
    }

    private Plot DrawPassband(bool legends)
    {
        FrequencyRange range = PassbandRange();
        Chart chart = Chart.OverFrequency(range, "dB", -1.2 * Mask.RippleDb, 0.1 * Mask.RippleDb);
        chart.ShadeMask(Mask, gainDb: 0);
        DrawFamilies(chart, legends, merits => Sweep(merits, range, point => point.MagnitudeDb));
        return new(chart, "The passband, enlarged.");
    }

    private Plot DrawGroupDelay(double longestDelay, bool legends)
    {
        FrequencyRange range = PassbandRange();
        Chart chart = Chart.OverFrequency(range, "group delay", 0, longestDelay, unit: "s");
        DrawFamilies(chart, legends, merits => Sweep(merits, range, point => point.GroupDelaySeconds));
        return new(chart, "Group delay in the passband.");
    }

    private Plot DrawStep(double duration, bool legends)
    {
        bool isInverted = Mask.Band.IsInverted();
        Chart chart = Chart.OverTime(duration, "step response", isInverted ? -0.6 : -0.1, isInverted ? 1.1 : 1.35);
        DrawFamilies(chart, legends, merits =>
            merits.Step.Until(duration, SmoothPoints).Select(point => (point.Seconds, point.Value))
        );
        bool hasCentre = Mask.Band.EdgeCount() == 2;
        return new(chart, hasCentre ? "The envelope of a tone switched on at the centre." : "The step response.");
    }

    private void DrawFamilies(Chart chart, bool legends, Func<Merits, IEnumerable<(double, double)>> curve)
    {
        foreach (Entry entry in _entries)
        {
            chart.Draw(legends ? entry.Name : null, entry.Colour, Thickness, curve(entry.Merits));
        }
    }

    /// <summary>All the edges, with two transition bands around them, but no more than a decade.</summary>
    private FrequencyRange WholeRange() =>
        Around([.. Mask.PassEdges, .. Mask.StopEdges], Math.Min(10, Math.Pow(TransitionRatio, 2)));

    /// <summary>The passband alone, as far as it has ends.</summary>
    private FrequencyRange PassbandRange()
    {
        FrequencyRange edges = Around(Mask.PassEdges, Math.Min(1.15, TransitionRatio));
        return Mask.Band switch
        {
            Band.Lowpass => edges with { Low = 0 },
            Band.Highpass => edges with { High = Math.Min(5 * edges.High, HighestHz) },
            Band.Bandpass => edges,
            _ => WholeRange(),
        };
    }

    private FrequencyRange Around(ImmutableArray<double> edges, double marginRatio) =>
        new(edges.Min() / marginRatio, Math.Min(edges.Max() * marginRatio, HighestHz));

    private static IEnumerable<(double, double)> Sweep(
        Merits merits,
        FrequencyRange range,
        Func<ResponsePoint, double> value
    )
    {
        IEnumerable<double> even = Enumerable
            .Range(1, SmoothPoints - 1)
            .Select(i => double.Lerp(range.Low, range.High, (double)i / SmoothPoints));
        IEnumerable<double> grid = range.PointsOf(merits.Design.Grid).Concat(even).Order();
        return grid.Select(merits.Design.At).Select(point => (point.FrequencyHz, value(point)));
    }

    private double DelayAtPassbandEdge(Merits merits) =>
        Mask.PassEdges.Max(edge => merits.Design.At(edge).GroupDelaySeconds);

    private double Median(Func<Merits, double> figure) =>
        _entries.Select(entry => figure(entry.Merits)).Order().ElementAt(_entries.Length / 2);

    /// <summary>A family that has a design, and so a curve in each chart.</summary>
    private sealed record Entry(string Name, string Colour, Merits Merits);
}
