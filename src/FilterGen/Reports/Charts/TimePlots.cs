using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Reports.Charts;

/// <summary>The impulse and step responses of a design and its realisations.</summary>
internal sealed class TimePlots(IDesign design, IReadOnlyList<Curve> realisations)
{
    private const int Columns = 300;
    private const int MinSamples = 16;

    // This limits the samples times the sections of a cascade.
    private const double MaxWork = 1 << 22;

    // This is sixteen periods of the longest comb.
    private const double MaxSamplesOfParts = 1 << 20;

    // The slowest pole has decayed to this at the right edge.
    private const double FinalDecay = 0.003;

    public Plot Draw(Excitation excitation)
    {
        int count = SampleCount();
        (double X, double Y)[] ideal = Points(new Curve("design", design), excitation, count);

        // A high-pass or a notch passes most of an impulse at once, which would flatten the rest.
        double laterPeak = ideal.Skip(1).Max(point => Math.Abs(point.Y));
        bool spreadsFirst = design is DigitalDesign { Coefficients: Series } && ideal[0].X > 0;
        bool skipsFirst = !spreadsFirst && laterPeak > 0 && Math.Abs(ideal[0].Y) > 10 * laterPeak;
        double[] values = [0, .. ideal.Skip(skipsFirst ? 1 : 0).Select(point => point.Y).Where(double.IsFinite)];
        double margin = values.Max() > values.Min() ? (values.Max() - values.Min()) / 12 : 1;
        double seconds = ideal[^1].X;
        string? unit = design.SampleRate is null && excitation == Excitation.Impulse ? "/s" : null;

        Chart chart = Chart.OverTime(seconds, "", values.Min() - margin, values.Max() + margin, unit);
        chart.DrawBeside(ideal, [.. realisations.Select(curve => (curve.Name, Points(curve, excitation, count)))]);

        string part = IsCutShort(seconds) ? "start of the " : "";
        string kind = excitation == Excitation.Step ? "step" : "impulse";
        string remark = skipsFirst ? $" Its first sample, {Quantity.Rounded(ideal[0].Y)}, is off the scale." : "";
        return new(chart, $"The {part}{kind} response.{remark}");
    }

    private int SampleCount() =>
        design switch
        {
            DigitalDesign { Coefficients: Cascade cascade } => cascade.Delay + DecaySamples(cascade),
            DigitalDesign { Coefficients: Comb or Series or Equivalent { IsFinite: false } } digital =>
                DecaySamplesOfParts(digital.Coefficients),
            DigitalDesign taps => Math.Max(taps.Coefficients.Order + 3, MinSamples),
            _ => Columns,
        };

    private static int DecaySamples(Cascade cascade)
    {
        double samples = cascade.Order + (Math.Log(FinalDecay) / Math.Log(cascade.PoleRadius));
        return (int)Math.Clamp(samples, MinSamples, MaxWork / cascade.Sections.Length);
    }

    /// <summary>Every delay line and all the taps are shown in full, however much work that is.</summary>
    private static int DecaySamplesOfParts(DigitalFilter filter)
    {
        double workPerSample = filter.Parts.Sum(part => part is Fir or Cascade ? 1 + (part.Order / 2) : 1);
        double least = Math.Max(filter.Delay + filter.Order + 3, MinSamples);
        double most = Math.Max(Math.Min(MaxWork / workPerSample, MaxSamplesOfParts), least);
        return (int)Math.Clamp(filter.CountSamplesToDecay(FinalDecay), least, most);
    }

    private bool IsCutShort(double seconds) =>
        design switch
        {
            PoleZeroDesign analog => seconds < analog.SettlingSeconds / 3,
            DigitalDesign { Coefficients: Comb or Series or Equivalent { IsFinite: false } } digital => seconds
                * digital.SampleRate
                < digital.Coefficients.CountSamplesToDecay(FinalDecay) / 3,
            _ => false,
        };

    private static (double X, double Y)[] Points(Curve curve, Excitation excitation, int count)
    {
        double offset = Math.Pow(10, curve.OffsetDb / 20);
        IEnumerable<TimePoint> response = curve.Filter.TimeResponse(excitation, count);
        return Thinned([.. response.Select(point => (point.Seconds, point.Value / offset))]);
    }

    /// <summary>The lowest and highest point of each column, so that ringing keeps its envelope.</summary>
    private static (double X, double Y)[] Thinned((double X, double Y)[] points)
    {
        if (points.Length <= 2 * Columns)
        {
            return points;
        }

        IEnumerable<(double X, double Y)> extremes = points
            .Chunk(points.Length / Columns)
            .SelectMany(column => new[] { column.MinBy(point => point.Y), column.MaxBy(point => point.Y) }.Order());
        return [.. extremes, points[^1]];
    }
}
