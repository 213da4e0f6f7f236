using FilterGen.Design.Digital;
using FilterGen.Design.Figures;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Reports.Charts;

/// <summary>Draws a design and its realisations over frequency.</summary>
internal sealed class ResponsePlot(IDesign design, Mask? mask, IReadOnlyList<Curve> realisations)
{
    // The delay axis holds only frequencies this near the peak. Further down, the delay near a null would set it.
    private const double DelayDepthDb = 6;

    private const double MinMentionedShiftDb = 0.001;

    /// <summary>What the views of the passband show, where the design and the mask do not tell.</summary>
    public FrequencyRange? PassbandHertz { get; init; }

    /// <summary>How far the mask's passband is lowered. Realisations that are drawn together agree on it.</summary>
    private double MaskShiftDb => realisations.Select(curve => curve.MaskShiftDb).FirstOrDefault();

    /// <param name="bottomDb">A level that the view must reach down to, if its own does not.</param>
    public Plot DrawWhole(double bottomDb = double.PositiveInfinity)
    {
        Viewport view = Viewport.Whole(design, mask);
        return new(
            DrawGain(view with { BottomDb = Math.Min(view.BottomDb, bottomDb) }, designShiftDb: 0),
            mask is null ? "The response." : "The response. It must stay out of the shaded areas."
        );
    }

    public Plot DrawPassband()
    {
        Viewport view = Viewport.Passband(design, mask);
        double lossDb = realisations.Select(curve => curve.LossDb).DefaultIfEmpty().Max();
        view = new(PassbandHertz ?? view.Hertz, view.BottomDb - lossDb, view.TopDb - MaskShiftDb);
        string remark =
            MaskShiftDb < MinMentionedShiftDb
                ? ""
                : $" The mask and the design are lowered by the insertion loss, {Quantity.Rounded(MaskShiftDb, 3)} dB.";
        return new(DrawGain(view, MaskShiftDb), $"The passband, enlarged.{remark}");
    }

    public Plot DrawGroupDelay()
    {
        FrequencyRange range = PassbandHertz ?? Viewport.Passband(design, mask).Hertz;
        double[] delays = [0, .. DelaysNearPeak(range)];
        double margin = Math.Max(delays.Max() - delays.Min(), 1e-3 / range.High) / 8;
        double bottom = delays.Min() < 0 ? delays.Min() - margin : 0;

        Chart chart = Chart.OverFrequency(range, "", bottom, delays.Max() + margin, unit: "s");
        DrawCurves(chart, range, (point, _) => point.GroupDelaySeconds, designShiftDb: 0);
        return new(chart, "The group delay.");
    }

    private IEnumerable<double> DelaysNearPeak(FrequencyRange range)
    {
        ResponsePoint[] points =
        [
            .. FrequencyGrid
                .Smooth(range, design)
                .Select(design.At)
                .Where(point => double.IsFinite(point.MagnitudeDb + point.GroupDelaySeconds)),
        ];
        double peakDb = points.Select(point => point.MagnitudeDb).DefaultIfEmpty().Max();
        bool hasNoPassband = design is DirectDesign && mask is null;
        double depthDb = hasNoPassband ? DigitalDesign.DefaultHeldDb : Math.Max(DelayDepthDb, mask?.RippleDb ?? 0);
        return points.Where(point => point.MagnitudeDb >= peakDb - depthDb).Select(point => point.GroupDelaySeconds);
    }

    private Chart DrawGain(Viewport view, double designShiftDb)
    {
        Chart chart = Chart.OverFrequency(view.Hertz, "dB", view.BottomDb, view.TopDb);
        if (mask is not null)
        {
            chart.ShadeMask(mask, design.GainDb, MaskShiftDb);
        }

        DrawCurves(chart, view.Hertz, (point, offsetDb) => point.MagnitudeDb - offsetDb, designShiftDb);
        return chart;
    }

    /// <param name="chart">Where to draw.</param>
    /// <param name="range">The frequencies to draw.</param>
    /// <param name="value">What to draw, from a point of a response and that response's offset in decibels.</param>
    /// <param name="designShiftDb">The design's offset.</param>
    private void DrawCurves(
        Chart chart,
        FrequencyRange range,
        Func<ResponsePoint, double, double> value,
        double designShiftDb
    )
    {
        double[] grid = [.. FrequencyGrid.Smooth(range, design)];
        IEnumerable<(double, double)> Points(ILinearFilter filter, double offsetDb) =>
            grid.Select(hertz => (hertz, value(filter.At(hertz), offsetDb)));

        chart.DrawBeside(
            Points(design, designShiftDb),
            [.. realisations.Select(curve => (curve.Name, Points(curve.Filter, curve.OffsetDb)))]
        );
    }
}
