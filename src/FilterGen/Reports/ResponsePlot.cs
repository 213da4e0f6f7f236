using FilterGen.Design.Digital;
using FilterGen.Design.Figures;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Reports;

/// <summary>A realisation to plot, less a flat gain that it has beyond its design.</summary>
internal sealed record Curve(string Name, ILinearFilter Filter, double OffsetDb = 0)
{
    /// <summary>The loss that its whole passband shares, for which a plot must leave room.</summary>
    public double LossDb { get; init; }

    /// <summary>The part of that loss by which the mask's passband is lowered.</summary>
    public double MaskShiftDb { get; init; }
}

/// <summary>Draws a design and its realisations over frequency.</summary>
internal sealed class ResponsePlot(IDesign design, Mask? mask, IReadOnlyList<Curve> realisations)
{
    // Further under the peak, the delay near a null would set the scale.
    private const double HeardDb = 6;

    private const double MinShownShiftDb = 0.001;

    public (Chart Chart, string Caption) Whole =>
        (
            Gain(Viewport.Whole(design, mask), designShiftDb: 0),
            mask is null ? "The response." : "The response. It must stay out of the shaded areas."
        );

    public (Chart Chart, string Caption) Passband
    {
        get
        {
            Viewport view = Viewport.Passband(design, mask);
            double lossDb = realisations.Select(curve => curve.LossDb).DefaultIfEmpty().Max();
            view = view with { BottomDb = view.BottomDb - lossDb, TopDb = view.TopDb - MaskShiftDb };
            string shift =
                MaskShiftDb < MinShownShiftDb
                    ? ""
                    : " The mask and the design are lowered by the insertion loss, "
                        + $"{Quantity.Rounded(MaskShiftDb, 3)} dB.";
            return (Gain(view, MaskShiftDb), $"The passband, enlarged.{shift}");
        }
    }

    public (Chart Chart, string Caption) GroupDelay
    {
        get
        {
            FrequencyRange range = Viewport.Passband(design, mask).Hertz;
            ResponsePoint[] points =
            [
                .. FrequencyGrid
                    .Smooth(range, design)
                    .Select(design.At)
                    .Where(point => double.IsFinite(point.MagnitudeDb + point.GroupDelaySeconds)),
            ];
            double peakDb = points.Select(point => point.MagnitudeDb).DefaultIfEmpty().Max(),
                heardDb = design is DirectDesign && mask is null
                    ? DigitalDesign.DefaultHeldDb
                    : Math.Max(HeardDb, mask?.RippleDb ?? 0);
            double[] delays =
            [
                0,
                .. points
                    .Where(point => point.MagnitudeDb >= peakDb - heardDb)
                    .Select(point => point.GroupDelaySeconds),
            ];
            double margin = Math.Max(delays.Max() - delays.Min(), 1e-3 / range.High) / 8;
            return (
                Draw(
                    Chart.OverFrequency(
                        range,
                        "",
                        delays.Min() < 0 ? delays.Min() - margin : 0,
                        delays.Max() + margin,
                        unit: "s"
                    ),
                    range,
                    (point, _) => point.GroupDelaySeconds
                ),
                "The group delay."
            );
        }
    }

    /// <summary>Realisations that are drawn together have the same one.</summary>
    private double MaskShiftDb => realisations.Select(curve => curve.MaskShiftDb).FirstOrDefault();

    private Chart Gain(Viewport view, double designShiftDb)
    {
        Chart chart = Chart.OverFrequency(view.Hertz, "dB", view.BottomDb, view.TopDb);
        if (mask is not null)
        {
            chart.Forbid(mask, design.GainDb, MaskShiftDb);
        }

        return Draw(chart, view.Hertz, (point, offsetDb) => point.MagnitudeDb - offsetDb, designShiftDb);
    }

    private Chart Draw(
        Chart chart,
        FrequencyRange range,
        Func<ResponsePoint, double, double> value,
        double designShiftDb = 0
    )
    {
        double[] grid = [.. FrequencyGrid.Smooth(range, design)];
        IEnumerable<(double, double)> Points(ILinearFilter filter, double offsetDb) =>
            grid.Select(hertz => (hertz, value(filter.At(hertz), offsetDb)));
        chart.DrawBeside(
            Points(design, designShiftDb),
            realisations.Select(curve => (curve.Name, Points(curve.Filter, curve.OffsetDb)))
        );
        return chart;
    }
}
