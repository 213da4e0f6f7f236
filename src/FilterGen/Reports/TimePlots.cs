using FilterGen.Design.Digital;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Reports;

/// <summary>The impulse and step responses of a design and its realisations.</summary>
internal sealed class TimePlots(IDesign design, IReadOnlyList<Curve> realisations)
{
    private const int Columns = 300;
    private const int MinSamples = 16;
    private const double MaxWork = 1 << 22;

    // The slowest pole has decayed to this at the right edge.
    private const double Faded = 0.003;

    private int Count =>
        (design as DigitalDesign)?.Coefficients switch
        {
            Cascade cascade => cascade.Delay
                + (int)
                    Math.Clamp(
                        cascade.Order
                            + (Math.Log(Faded) / Math.Log(cascade.Sections.Max(section => section.PoleRadius))),
                        MinSamples,
                        MaxWork / cascade.Sections.Length
                    ),
            { } taps => Math.Max(taps.Order + 3, MinSamples),
            _ => Columns,
        };

    public (Chart Chart, string Caption) Of(Excitation excitation)
    {
        (double X, double Y)[] Points(Curve curve) =>
            Thinned([
                .. curve
                    .Filter.TimeResponse(excitation, Count)
                    .Select(point => (point.Seconds, point.Value / Math.Pow(10, curve.OffsetDb / 20))),
            ]);
        (double X, double Y)[] ideal = Points(new("design", design));

        // A high-pass or a notch passes most of an impulse at once, which would flatten the rest.
        bool leads =
            ideal.Skip(1).Max(point => Math.Abs(point.Y)) is > 0 and var rest && Math.Abs(ideal[0].Y) > 10 * rest;
        double[] values = [0, .. ideal.Skip(leads ? 1 : 0).Select(point => point.Y).Where(double.IsFinite)];
        double margin = values.Max() > values.Min() ? (values.Max() - values.Min()) / 12 : 1;
        string? unit = design.SampleRate is null && excitation == Excitation.Impulse ? "/s" : null;
        Chart chart = Chart.OverTime(ideal[^1].X, "", values.Min() - margin, values.Max() + margin, unit);
        chart.DrawBeside(ideal, realisations.Select(curve => (curve.Name, Points(curve).AsEnumerable())));
        bool isCut = design is AnalogDesign analog && ideal[^1].X < analog.SettlingSeconds / 3;
        return (
            chart,
            $"The {(isCut ? "start of the " : "")}{(excitation == Excitation.Step ? "step" : "impulse")} "
                + $"response.{(leads ? $" Its first sample, {Quantity.Rounded(ideal[0].Y)}, is off the scale." : "")}"
        );
    }

    /// <summary>The lowest and highest point of each column, so that ringing keeps its envelope.</summary>
    private static (double X, double Y)[] Thinned((double X, double Y)[] points) =>
        points.Length <= 2 * Columns
            ? points
            :
            [
                .. points
                    .Chunk(points.Length / Columns)
                    .SelectMany(column =>
                        new[] { column.MinBy(point => point.Y), column.MaxBy(point => point.Y) }.Order()
                    ),
                points[^1],
            ];
}
