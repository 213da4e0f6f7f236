using FilterGen.Design.Figures;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Design.Shaped;

namespace FilterGen.Reports.Charts;

/// <summary>Draws the gain of a <see cref="ShapedFilter"/> and its realisations, with its limits.</summary>
internal sealed class ShapedPlots(ShapedFilter filter, IDesign design, IReadOnlyList<Curve> realisations)
{
    private const double DepthUnderStopbandDb = 30;

    // A view of the passbands reaches so many ripples from their gain.
    private const double RipplesInView = 1.3;
    private const double MinRippleInViewDb = 1e-6;
    private const double MaxRippleInViewDb = 40;

    // The whole view shows so much of the shading over the highest limit.
    private const double HeightOverLimitDb = 5;

    // A limit is drawn through so many points between two edges.
    private const int PointsOfLimit = 64;

    private ShapedLimits Limits => filter.Limits;

    public Plot DrawWhole()
    {
        Viewport view = Viewport.Whole(design, mask: null);
        double lowestDb = design.GainDb + Limits.Bands.Min(band => band.LevelDb);
        double bottomDb = Math.Min(view.BottomDb, lowestDb - DepthUnderStopbandDb);
        GainEnvelope? outline = Limits.Outline(design.GainDb);
        double topDb = Math.Max(view.TopDb, outline?.At(view.Hertz.High).MaxDb + HeightOverLimitDb ?? view.TopDb);
        Chart chart = Chart.OverFrequency(view.Hertz, "dB", bottomDb, topDb);
        if (outline is not null)
        {
            double[] edges = [.. outline.Edges.Prepend(0).Append(view.Hertz.High).Distinct()];
            foreach ((double low, double high) in edges.Zip(edges.Skip(1)))
            {
                // The limits at an edge are those of whichever side is tighter.
                double Inside(double hertz) => Math.Clamp(hertz, Math.BitIncrement(low), Math.BitDecrement(high));

                // At this scale a passband's two limits would close over the curve, so only the upper one is drawn.
                Shade(chart, new(low, high), hertz => outline.At(Inside(hertz)) with { MinDb = null });
            }
        }

        DrawCurves(chart, view.Hertz, referenceDb: _ => 0);
        string remark = outline is null
            ? ""
            : " It must stay under the shaded area. The next plot has the lower limits.";
        return new(chart, $"The response.{remark}");
    }

    /// <summary>Each passband less the gain that it should have, so that all of them share one scale.</summary>
    public Plot DrawPassbandError()
    {
        ShapedBand[] passbands = [.. Limits.Passbands];
        double rippleDb = filter
            .FitOf(design)
            .Bands.Where(fit => fit.Band.IsPassband)
            .Max(fit => Math.Max(fit.RippleDb, fit.Band.RippleDb ?? 0));
        double reachDb = RipplesInView * Math.Clamp(rippleDb, MinRippleInViewDb, MaxRippleInViewDb);
        var range = new FrequencyRange(Limits.IsSlope ? 0 : passbands[0].Range.Low, passbands[^1].Range.High);
        Chart chart = Chart.OverFrequency(range, "dB", -reachDb, reachDb);
        foreach (ShapedBand band in passbands)
        {
            if (band.RippleDb is { } limitDb)
            {
                Shade(chart, band.Range, _ => new(-limitDb, limitDb));
            }
        }

        double IdealDb(double hertz) =>
            passbands.FirstOrDefault(band => band.Range.Contains(hertz)) is { } band
                ? band.LevelDb + Limits.ReferenceDb(hertz, design.GainDb)
                : double.NaN;

        DrawCurves(chart, range, IdealDb);
        string remark = filter.StatesLimits ? " It must stay out of the shaded areas." : "";
        return new(chart, $"The gain in each passband, less the ideal gain.{remark}");
    }

    private static void Shade(Chart chart, FrequencyRange range, Func<double, LevelLimits> limitsAt)
    {
        // The points crowd towards the lower end, where a differentiator's limits bend most.
        double Point(int i) => double.Lerp(range.Low, range.High, Math.Pow((double)i / PointsOfLimit, 3));
        (double Hertz, LevelLimits Limits)[] points =
        [
            .. Enumerable.Range(0, PointsOfLimit + 1).Select(Point).Select(hertz => (hertz, limitsAt(hertz))),
        ];
        chart.ShadeBeyond([.. points.Select(point => (point.Hertz, point.Limits.MaxDb))], isAbove: true);
        if (points.All(point => point.Limits.MinDb is not null))
        {
            chart.ShadeBeyond([.. points.Select(point => (point.Hertz, point.Limits.MinDb!.Value))], isAbove: false);
        }
    }

    /// <param name="chart">Where to draw.</param>
    /// <param name="range">The frequencies to draw.</param>
    /// <param name="referenceDb">What to subtract from the gain; NaN where nothing is drawn.</param>
    private void DrawCurves(Chart chart, FrequencyRange range, Func<double, double> referenceDb)
    {
        double[] grid = [.. FrequencyGrid.Smooth(range, design).Union(Limits.Edges.Where(range.Contains)).Order()];
        IEnumerable<(double, double)> Points(ILinearFilter linear) =>
            grid.Select(hertz => (hertz, linear.At(hertz).MagnitudeDb - referenceDb(hertz)));

        chart.DrawBeside(Points(design), [.. realisations.Select(curve => (curve.Name, Points(curve.Filter)))]);
    }
}
