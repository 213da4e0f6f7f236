using System.Globalization;
using FilterGen.Design;
using FilterGen.Numerics;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace FilterGen.Reports;

/// <summary>Draws a design and its realisations over the mask, as SVG that can stand inside a page.</summary>
internal sealed class ResponsePlot(IDesign design, Mask? mask, IReadOnlyList<(string Name, ILinearFilter Filter)> realisations)
{
    private const int Width = 560;
    private const int Height = 380;
    private const int SmoothPoints = 400;

    private static readonly OxyColor Forbidden = OxyColor.FromArgb(40, 200, 40, 40);
    private static readonly OxyColor[] Colours = [OxyColor.Parse("#0072b2"), OxyColor.Parse("#d55e00"), OxyColor.Parse("#009e73")];

    /// <param name="id">Keeps this plot's element ids apart from the others on the page.</param>
    public string Whole(string id)
    {
        double depth = Math.Max(80, (mask?.AttenuationDb ?? LossLevels.ToDecibels(design.Prototype.Levels.Stop)) + 30);
        return Draw(id, FrequencyGrid.View(design, mask), -depth, depth / 10);
    }

    /// <inheritdoc cref="Whole"/>
    public string Passband(string id)
    {
        double[] edges = [.. design.EdgesAt(LossLevels.HalfPower), .. mask?.PassEdges ?? []];
        FrequencyRange view = FrequencyGrid.View(design, mask);
        double room = Math.Min(1.2, Math.Pow(edges.Max() / edges.Min(), 0.1)), limit = mask?.RippleDb ?? Math.Max(3, LossLevels.ToDecibels(design.Prototype.Levels.Pass));
        FrequencyRange range = design.Prototype.Transform.Band switch
        {
            Band.Lowpass => view with { High = Math.Min(edges.Max() * 1.2, view.High) },
            Band.Highpass => view with { Low = edges.Min() / 1.2 },
            Band.Bandpass => new(edges.Min() / room, Math.Min(edges.Max() * room, view.High)),
            _ => view,
        };
        return Draw(id, range, -1.4 * limit, (mask is null ? 0.3 : 1.2) * limit);
    }

    private string Draw(string id, FrequencyRange range, double bottomDb, double topDb)
    {
        bool logarithmic = range.High > 15 * range.Low;
        Axis frequency = logarithmic ? new LogarithmicAxis { MinorGridlineStyle = LineStyle.Dot } : new LinearAxis { IntervalLength = 80 };
        (frequency.Position, frequency.Minimum, frequency.Maximum, frequency.LabelFormatter) = (AxisPosition.Bottom, range.Low, range.High, Quantity.Hertz);
        var gain = new LinearAxis { Minimum = design.GainDb + bottomDb, Maximum = design.GainDb + topDb, Title = "dB", IntervalLength = 40, LabelFormatter = db => Quantity.Rounded(Math.Round(db, 12), 9) };
        frequency.MajorGridlineStyle = gain.MajorGridlineStyle = LineStyle.Solid;

        var model = new PlotModel { Culture = CultureInfo.InvariantCulture, DefaultFont = "sans-serif", Padding = new OxyThickness(8, 4, 30, 8), Axes = { frequency, gain } };
        model.Legends.Add(new Legend { LegendPlacement = LegendPlacement.Outside, LegendPosition = LegendPosition.TopLeft, LegendOrientation = LegendOrientation.Horizontal });
        foreach ((FrequencyRange band, double low, double high) in ForbiddenAreas().Where(area => area.Band.Low < range.High && area.Band.High > range.Low && area.Low < topDb))
        {
            model.Annotations.Add(new RectangleAnnotation
            {
                MinimumX = Math.Max(band.Low, range.Low),
                MaximumX = Math.Min(band.High, range.High),
                MinimumY = design.GainDb + Math.Max(low, bottomDb),
                MaximumY = design.GainDb + Math.Min(high, topDb),
                Fill = Forbidden,
                Layer = AnnotationLayer.BelowSeries,
            });
        }

        double[] grid = [.. FrequencyGrid.Logarithmic(range, SmoothPoints).Concat(design.Grid.Where(f => f > range.Low && f < range.High)).Order()];
        foreach ((int index, (string name, ILinearFilter filter)) in realisations.Prepend(("design", design)).Index())
        {
            var line = new LineSeries { Title = name, Color = index == 0 ? OxyColors.Silver : Colours[(index - 1) % Colours.Length], StrokeThickness = index == 0 ? 4 : 1.3, MinimumSegmentLength = 1 };
            line.Points.AddRange(grid.Select(f => new DataPoint(f, Math.Round(Math.Max(filter.At(f).MagnitudeDb, design.GainDb + (2 * bottomDb)), 9))));
            model.Series.Add(line);
        }

        string svg = new SvgExporter { Width = Width, Height = Height, IsDocument = false, UseVerticalTextAlignmentWorkaround = true }.ExportToString(model);
        return svg[svg.IndexOf("<svg", StringComparison.Ordinal)..].ReplaceLineEndings("\n")
            .Replace("<svg ", Invariant($"<svg viewBox=\"0 0 {Width} {Height}\" role=\"img\" "))
            .Replace("\"clipPath", $"\"{id}-clip")
            .Replace("#clipPath", $"#{id}-clip");
    }

    private IEnumerable<(FrequencyRange Band, double Low, double High)> ForbiddenAreas() => mask is null ? [] :
    [
        .. mask.Passbands.Select(band => (band, double.NegativeInfinity, -mask.RippleDb)),
        .. mask.Passbands.Concat(mask.Transitions).Select(band => (band, mask.RippleDb, double.PositiveInfinity)),
        .. mask.Stopbands.Select(band => (band, -mask.AttenuationDb, double.PositiveInfinity)),
    ];
}
