using System.Globalization;
using System.Numerics;
using FilterGen.Design.Masks;
using FilterGen.Numerics;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace FilterGen.Reports;

/// <summary>Lines over shaded areas, as SVG that can stand inside a page.</summary>
internal sealed class Chart
{
    public const string DesignColour = "#c0c0c0";

    private const int Width = 560;
    private const int Height = 380;

    private static readonly ImmutableArray<string> Colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"];
    private static readonly OxyColor Forbidden = OxyColor.FromArgb(40, 200, 40, 40);

    private readonly Axis _across;
    private readonly Axis _up;
    private readonly PlotModel _model;

    private Chart(Axis across, string title, double bottom, double top, string? unit)
    {
        _across = across;
        _up = new LinearAxis
        {
            Minimum = bottom,
            Maximum = top,
            Title = title,
            AxisTitleDistance = 10,
            IntervalLength = 40,
        };
        _up.LabelFormatter = value =>
            unit is null ? Quantity.Rounded(Math.Round(value, 12), 9) : Quantity.WithUnit(value, unit);
        _across.Position = AxisPosition.Bottom;
        _across.MajorGridlineStyle = _up.MajorGridlineStyle = LineStyle.Solid;
        _model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "sans-serif",
            Padding = new OxyThickness(8, 4, 30, 8),
            Axes = { _across, _up },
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
            range.Low > 0 && range.High > 15 * range.Low
                ? new LogarithmicAxis { MinorGridlineStyle = LineStyle.Dot }
                : new LinearAxis { IntervalLength = 80 };
        (frequency.Minimum, frequency.Maximum, frequency.LabelFormatter) = (range.Low, range.High, Quantity.Hertz);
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
            LabelFormatter = value => Quantity.Rounded(Math.Round(value, 12), 9),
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
    public void Forbid(Mask mask, double gainDb, double shiftDb = 0)
    {
        (FrequencyRange Band, double Low, double High)[] areas =
        [
            .. mask.Passbands.Select(band => (band, double.NegativeInfinity, -mask.RippleDb - shiftDb)),
            .. mask.Passbands.Select(band => (band, mask.RippleDb - shiftDb, double.PositiveInfinity)),
            .. mask.Transitions.Select(band => (band, mask.RippleDb, double.PositiveInfinity)),
            .. mask.Stopbands.Select(band => (band, -mask.AttenuationDb, double.PositiveInfinity)),
        ];
        foreach (
            (FrequencyRange band, double low, double high) in areas.Where(area =>
                area.Band.Low < _across.Maximum && area.Band.High > _across.Minimum && gainDb + area.Low < _up.Maximum
            )
        )
        {
            _model.Annotations.Add(
                new RectangleAnnotation
                {
                    MinimumX = Math.Max(band.Low, _across.Minimum),
                    MaximumX = Math.Min(band.High, _across.Maximum),
                    MinimumY = Math.Max(gainDb + low, _up.Minimum),
                    MaximumY = Math.Min(gainDb + high, _up.Maximum),
                    Fill = Forbidden,
                    Layer = AnnotationLayer.BelowSeries,
                }
            );
        }
    }

    /// <summary>Values far out of view, such as the infinite loss at a null, are drawn just beyond the frame.</summary>
    public void Draw(string? name, string colour, double thickness, IEnumerable<(double X, double Y)> points)
    {
        double span = _up.Maximum - _up.Minimum;
        var line = new LineSeries
        {
            Title = name,
            Color = OxyColor.Parse(colour),
            StrokeThickness = thickness,
            MinimumSegmentLength = 1,
        };
        line.Points.AddRange(
            points.Select(point => new DataPoint(
                point.X,
                span * Math.Round(Math.Clamp(point.Y, _up.Minimum - span, _up.Maximum + span) / span, 9)
            ))
        );
        _model.Series.Add(line);
    }

    /// <summary>A design, wide and grey, under its realisations.</summary>
    public void DrawBeside(
        IEnumerable<(double X, double Y)> design,
        IEnumerable<(string Name, IEnumerable<(double X, double Y)> Points)> realisations
    )
    {
        var others = realisations.ToArray();
        Draw("design", others.Length == 0 ? Colour(0) : DesignColour, others.Length == 0 ? 1.5 : 4, design);
        foreach ((int index, (string name, IEnumerable<(double X, double Y)> points)) in others.Index())
        {
            Draw(name, Colour(index), 1.3, points);
        }
    }

    /// <summary>Crosses and rings, in the manner of <see cref="DrawBeside"/>: number 0 is the design.</summary>
    public void Mark(string name, int number, Complex[] crosses, Complex[] rings)
    {
        foreach (
            (MarkerType shape, Complex[] points) in new[] { (MarkerType.Cross, crosses), (MarkerType.Circle, rings) }
        )
        {
            var marks = new ScatterSeries
            {
                Title = shape == MarkerType.Cross == crosses.Length > 0 ? name : null,
                MarkerType = shape,
                MarkerSize = number == 0 ? 5 : 4,
                MarkerFill = OxyColors.Transparent,
                MarkerStroke = OxyColor.Parse(number == 0 ? DesignColour : Colour(number - 1)),
                MarkerStrokeThickness = number == 0 ? 3.5 : 1.2,
            };
            marks.Points.AddRange(
                points.Select(point => new ScatterPoint(Math.Round(point.Real, 10), Math.Round(point.Imaginary, 10)))
            );
            _model.Series.Add(marks);
        }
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

    /// <summary>The reader's browser picks the font, so text gets room for a wide one.</summary>
    private sealed class WideFont() : PdfRenderContext(Width, Height, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(0.62 * fontSize * text.Length, 1.2 * fontSize);
    }
}
