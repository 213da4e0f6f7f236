using FilterGen.Design;

namespace FilterGen.Reports;

/// <summary>A realisation to plot, less a flat gain that it has beyond its design.</summary>
internal sealed record Curve(string Name, ILinearFilter Filter, double OffsetDb = 0);

/// <summary>Draws a design and its realisations over frequency.</summary>
internal sealed class ResponsePlot(IDesign design, Mask? mask, IReadOnlyList<Curve> realisations)
{
    // Further under the peak, the delay near a null would set the scale.
    private const double HeardDb = 6;

    public (Chart Chart, string Caption) Whole => (Gain(Viewport.Whole(design, mask)), mask is null ? "The response." : "The response. It must stay out of the shaded areas.");

    public (Chart Chart, string Caption) Passband => (Gain(Viewport.Passband(design, mask)), "The passband, enlarged.");

    public (Chart Chart, string Caption) GroupDelay
    {
        get
        {
            FrequencyRange range = Viewport.Passband(design, mask).Hertz;
            ResponsePoint[] points = [.. FrequencyGrid.Smooth(range, design).Select(design.At).Where(point => double.IsFinite(point.MagnitudeDb + point.GroupDelaySeconds))];
            double peakDb = points.Select(point => point.MagnitudeDb).DefaultIfEmpty().Max(), heardDb = design is DirectDesign && mask is null ? DigitalDesign.UsualHeldDb : Math.Max(HeardDb, mask?.RippleDb ?? 0);
            double[] delays = [0, .. points.Where(point => point.MagnitudeDb >= peakDb - heardDb).Select(point => point.GroupDelaySeconds)];
            double margin = Math.Max(delays.Max() - delays.Min(), 1e-3 / range.High) / 8;
            return (Draw(Chart.OverFrequency(range, "", delays.Min() < 0 ? delays.Min() - margin : 0, delays.Max() + margin, unit: "s"), range, (point, _) => point.GroupDelaySeconds), "The group delay.");
        }
    }

    private Chart Gain(Viewport view)
    {
        Chart chart = Chart.OverFrequency(view.Hertz, "dB", view.BottomDb, view.TopDb);
        if (mask is not null)
        {
            chart.Forbid(mask, design.GainDb);
        }

        return Draw(chart, view.Hertz, (point, offsetDb) => point.MagnitudeDb - offsetDb);
    }

    private Chart Draw(Chart chart, FrequencyRange range, Func<ResponsePoint, double, double> value)
    {
        double[] grid = [.. FrequencyGrid.Smooth(range, design)];
        IEnumerable<(double, double)> Points(ILinearFilter filter, double offsetDb) => grid.Select(hertz => (hertz, value(filter.At(hertz), offsetDb)));
        chart.DrawBeside(Points(design, 0), realisations.Select(curve => (curve.Name, Points(curve.Filter, curve.OffsetDb))));
        return chart;
    }
}
