using System.Globalization;
using System.Numerics;
using FilterGen.Design.Masks;
using FilterGen.Numerics;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace FilterGen.Reports.Charts;

/// <summary>Lines over shaded areas, as SVG that can stand inside a page.</summary>
internal sealed class Chart
{
    public const string DesignColour = "#c0c0c0";
    public const double DesignThickness = 4;
    public const double RealisationThickness = 1.3;

    private const double LoneDesignThickness = 1.5;

    // A frequency axis whose ends are further apart than this ratio is logarithmic.
    private const double MaxLinearRatio = 15;

    private const int Width = 560;
    private const int Height = 380;

    private static readonly ImmutableArray<string> Colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"];
    private static readonly OxyColor Forbidden = OxyColor.FromArgb(40, 200, 40, 40);

    private readonly Axis _xAxis;
    private readonly Axis _yAxis;
    private readonly PlotModel _model;

    private Chart(Axis xAxis, string title, double bottom, double top, string? unit)
    {
        _xAxis = xAxis;
        _yAxis = new LinearAxis
        {
            Minimum = bottom,
            Maximum = top,
            Title = title,
            AxisTitleDistance = 10,
            IntervalLength = 40,
        };
        _yAxis.LabelFormatter = value => unit is null ? PlainLabel(value) : Quantity.WithUnit(value, unit);
        _xAxis.Position = AxisPosition.Bottom;
        _xAxis.MajorGridlineStyle = LineStyle.Solid;
        _yAxis.MajorGridlineStyle = LineStyle.Solid;
        _model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "sans-serif",
            Padding = new OxyThickness(8, 4, 30, 8),
            Axes = { _xAxis, _yAxis },
        };
        _model.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.TopLeft,
                LegendOrientation = LegendOrientation.Horizontal,
            }
        );
    }

    public static Chart OverFrequency(
        FrequencyRange range,
        string title,
        double bottom,
        double top,
        string? unit = null
    )
    {
        Axis frequency =
            range.Low > 0 && range.High > MaxLinearRatio * range.Low
                ? new LogarithmicAxis { MinorGridlineStyle = LineStyle.Dot }
                : new LinearAxis { IntervalLength = 80 };
        frequency.Minimum = range.Low;
        frequency.Maximum = range.High;
        frequency.LabelFormatter = Quantity.Hertz;
        return new(frequency, title, bottom, top, unit);
    }

    public static Chart OverTime(double seconds, string title, double bottom, double top, string? unit = null) =>
        new(
            new LinearAxis
            {
                Minimum = 0,
                Maximum = seconds,
                IntervalLength = 80,
                LabelFormatter = time => Quantity.WithUnit(time, "s"),
            },
            title,
            bottom,
            top,
            unit
        );

    /// <summary>The complex plane, to the same scale both ways, at least so far around a point.</summary>
    public static Chart OverPlane(Complex centre, double reach)
    {
        var real = new LinearAxis
        {
            Minimum = centre.Real - reach,
            Maximum = centre.Real + reach,
            IntervalLength = 80,
            LabelFormatter = PlainLabel,
        };
        var chart = new Chart(real, "", centre.Imaginary - reach, centre.Imaginary + reach, unit: null);
        chart._model.PlotType = PlotType.Cartesian;
        return chart;
    }

    /// <summary>The colour of a realisation, by its number.</summary>
    public static string Colour(int index) => Colours[index % Colours.Length];

    /// <summary>A colour as the SVG spells it.</summary>
    public static string Css(string colour)
    {
        OxyColor parsed = OxyColor.Parse(colour);
        return Invariant($"rgb({parsed.R},{parsed.G},{parsed.B})");
    }

    /// <summary>Shades what a response must stay out of, as far as it is in view.</summary>
    /// <param name="mask">The limits.</param>
    /// <param name="gainDb">What they count from.</param>
    /// <param name="shiftDb">How far the passband's limits are lowered, for a loss that is allowed.</param>
    public void ShadeMask(Mask mask, double gainDb, double shiftDb = 0)
    {
        foreach (FrequencyRange band in mask.Passbands)
        {
            Shade(band, double.NegativeInfinity, gainDb + (-mask.RippleDb - shiftDb));
        }

        ShadeAbove(mask.Passbands, gainDb + (mask.RippleDb - shiftDb));
        ShadeAbove(mask.Transitions, gainDb + mask.RippleDb);
        ShadeAbove(mask.Stopbands, gainDb - mask.AttenuationDb);
    }

    /// <summary>Shades all that lies above a limit, or under it.</summary>
    public void ShadeBeyond(IReadOnlyList<(double X, double Y)> limit, bool isAbove)
    {
        double frame = isAbove ? _yAxis.Maximum : _yAxis.Minimum;
        var area = new PolygonAnnotation { Fill = Forbidden, Layer = AnnotationLayer.BelowSeries };
        foreach ((double x, double y) in limit.Append((limit[^1].X, frame)).Append((limit[0].X, frame)))
        {
            area.Points.Add(new DataPoint(x, Math.Clamp(y, _yAxis.Minimum, _yAxis.Maximum)));
        }

        _model.Annotations.Add(area);
    }

    /// <summary>Values far out of view, such as the infinite loss at a null, are drawn just beyond the frame.</summary>
    public void Draw(string? name, string colour, double thickness, IEnumerable<(double X, double Y)> points)
    {
        double span = _yAxis.Maximum - _yAxis.Minimum;
        var line = new LineSeries
        {
            Title = name,
            Color = OxyColor.Parse(colour),
            StrokeThickness = thickness,
            MinimumSegmentLength = 1,
        };
        foreach ((double x, double y) in points)
        {
            // Rounding keeps the last bits of a computation out of the picture.
            double clamped = Math.Clamp(y, _yAxis.Minimum - span, _yAxis.Maximum + span);
            line.Points.Add(new DataPoint(x, span * Math.Round(clamped / span, 9)));
        }

        _model.Series.Add(line);
    }

    /// <summary>A design, wide and grey, under its realisations; or in colour, if it has none.</summary>
    public void DrawBeside(
        IEnumerable<(double X, double Y)> design,
        IReadOnlyList<(string Name, IEnumerable<(double X, double Y)> Points)> realisations
    )
    {
        if (realisations.Count == 0)
        {
            Draw("design", Colour(0), LoneDesignThickness, design);
            return;
        }

        Draw("design", DesignColour, DesignThickness, design);
        for (int i = 0; i < realisations.Count; i++)
        {
            Draw(realisations[i].Name, Colour(i), RealisationThickness, realisations[i].Points);
        }
    }

    /// <summary>Crosses and rings, in the manner of <see cref="DrawBeside"/>: number 0 is the design.</summary>
    public void Mark(string name, int number, Complex[] crosses, Complex[] rings)
    {
        // The legend shows a cross, unless there are only rings.
        bool hasCrosses = crosses.Length > 0;
        AddMarkers(hasCrosses ? name : null, number, MarkerType.Cross, crosses);
        AddMarkers(hasCrosses ? null : name, number, MarkerType.Circle, rings);
    }

    /// <param name="id">Keeps this chart's element ids apart from the others on the page.</param>
    public string ToSvg(string id)
    {
        string svg = new SvgExporter
        {
            Width = Width,
            Height = Height,
            IsDocument = false,
            UseVerticalTextAlignmentWorkaround = true,
            TextMeasurer = new WideFont(),
        }.ExportToString(_model);
        return svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]
            .ReplaceLineEndings("\n")
            .Replace("<svg ", Invariant($"<svg viewBox=\"0 0 {Width} {Height}\" role=\"img\" "))
            .Replace("\"clipPath", $"\"{id}-clip")
            .Replace("#clipPath", $"#{id}-clip");
    }

    private static string PlainLabel(double value) => Quantity.Rounded(Math.Round(value, 12), 9);

    private void ShadeAbove(IEnumerable<FrequencyRange> bands, double limit)
    {
        foreach (FrequencyRange band in bands)
        {
            Shade(band, limit, double.PositiveInfinity);
        }
    }

    private void Shade(FrequencyRange band, double bottom, double top)
    {
        bool isInView = band.Low < _xAxis.Maximum && band.High > _xAxis.Minimum && bottom < _yAxis.Maximum;
        if (!isInView)
        {
            return;
        }

        _model.Annotations.Add(
            new RectangleAnnotation
            {
                MinimumX = Math.Max(band.Low, _xAxis.Minimum),
                MaximumX = Math.Min(band.High, _xAxis.Maximum),
                MinimumY = Math.Max(bottom, _yAxis.Minimum),
                MaximumY = Math.Min(top, _yAxis.Maximum),
                Fill = Forbidden,
                Layer = AnnotationLayer.BelowSeries,
            }
        );
    }

    private void AddMarkers(string? name, int number, MarkerType shape, Complex[] points)
    {
        bool isDesign = number == 0;
        var markers = new ScatterSeries
        {
            Title = name,
            MarkerType = shape,
            MarkerSize = isDesign ? 5 : 4,
            MarkerFill = OxyColors.Transparent,
            MarkerStroke = OxyColor.Parse(isDesign ? DesignColour : Colour(number - 1)),
            MarkerStrokeThickness = isDesign ? 3.5 : 1.2,
        };
        markers.Points.AddRange(
            points.Select(point => new ScatterPoint(Math.Round(point.Real, 10), Math.Round(point.Imaginary, 10)))
        );
        _model.Series.Add(markers);
    }

    /// <summary>The reader's browser picks the font, so text gets room for a wide one.</summary>
    private sealed class WideFont() : PdfRenderContext(Width, Height, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(0.62 * fontSize * text.Length, 1.2 * fontSize);
    }
}
