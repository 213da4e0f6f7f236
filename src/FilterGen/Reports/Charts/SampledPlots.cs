using FilterGen.Design.Fractional;
using FilterGen.Design.Responses;

namespace FilterGen.Reports.Charts;

/// <summary>The plots of the digital model of an <see cref="IrrationalFilter"/>.</summary>
/// <param name="filter">The request.</param>
/// <param name="analysis">The model's exact response, and what is known of it.</param>
/// <param name="approximation">The taps or the fit; null for neither.</param>
internal sealed class SampledPlots(IrrationalFilter filter, SampledAnalysis analysis, Approximation? approximation)
{
    private const int MinSamples = 50;
    private const int DefaultSamples = 400;
    private const int MaxSamples = 1 << 20;
    private const int MaxDrawnPoints = 1600;

    // Beyond this gain, either way, the weights are too large or too small to draw.
    private const double MaxGainDb = 2000;

    private SampledResponse Exact => analysis.Exact;

    private string ApproximationName => approximation is RationalFit ? "fit" : "taps";

    /// <param name="analog">The response that the model stands for; null for an operator.</param>
    /// <param name="realisations">What digital targets have made of the approximation.</param>
    public ImmutableArray<Plot> Draw(AnalogResponse? analog, IReadOnlyList<Curve> realisations)
    {
        string caption = approximation is { Scale: not 1 }
            ? "The response, without the scale factor."
            : "The response.";
        List<Plot> plots = IrrationalPlots.Compare(filter.Model, Exact, Approximations(realisations), caption);
        if (analysis.ModelError is { } error && analog is not null)
        {
            plots.AddRange(DrawModelError(analog, error.ToleranceDb));
        }

        if (analysis.Stability.Kind != StabilityKind.Unstable && HasDrawableWeights())
        {
            plots.Add(DrawStep());
        }

        return [.. plots];
    }

    private ApproximationTraces Approximations(IReadOnlyList<Curve> realisations)
    {
        if (approximation is null)
        {
            return new(Traces: [], Grid: [], FitBand: null, filter.ToleranceDb);
        }

        Curve[] curves = [new(ApproximationName, approximation.Design), .. realisations];
        return new(
            [
                .. curves.Select(curve => new Trace(curve.Name, hertz =>
                    curve.Filter.At(hertz).Gain / approximation.Scale
                )),
            ],
            approximation.Design.Grid,
            (approximation as RationalFit)?.ReferenceResponse.Band,
            filter.ToleranceDb
        );
    }

    private IEnumerable<Plot> DrawModelError(AnalogResponse analog, double toleranceDb)
    {
        double gain = Math.Pow(10, Exact.GainDb / 20);
        BodePlot both = BodePlot.Sample(
            Exact.View,
            [.. Exact.Grid, .. analog.Grid],
            [new("analog", analog.Gain, IsReference: true), new("digital model", hertz => Exact.Gain(hertz) / gain)]
        );
        Chart magnitude = both.DrawMagnitude(IrrationalPlots.MagnitudeUnit(filter.Model));
        return
        [
            new(magnitude, "The digital model beside the analog response."),
            .. both.DrawErrors(IrrationalPlots.FreeErrorSpan * toleranceDb, "The digital model's error"),
        ];
    }

    private bool HasDrawableWeights()
    {
        double peakDb = Exact.Grid.Max(hertz => hertz == 0 ? 0 : Exact.At(hertz).MagnitudeDb);
        return Math.Abs(peakDb) < MaxGainDb;
    }

    private Plot DrawStep()
    {
        int count = StepSamples();
        (double Seconds, double Value)[] ideal = StepPoints(Exact, count, scale: 1);
        double least = Math.Min(ideal.Min(point => point.Value), 0);
        double greatest = Math.Max(ideal.Max(point => point.Value), 0);
        double margin = greatest > least ? (greatest - least) / 10 : 1;

        Chart chart = Chart.OverTime(count / Exact.Rate, filter.Model.Unit ?? "", least - margin, greatest + margin);
        chart.Draw("exact", Chart.DesignColour, Chart.DesignThickness, ideal);
        if (approximation is not null)
        {
            (double, double)[] points = StepPoints(approximation.Design, count, approximation.Scale);
            chart.Draw(ApproximationName, Chart.Colour(0), Chart.RealisationThickness, points);
        }

        string caption =
            approximation is RationalFit
                ? "The step response. A step also holds frequencies outside the band, which the fit does not follow."
                : "The step response.";
        return new(chart, caption);
    }

    /// <summary>Enough samples for a circuit to settle, or to show what follows the last tap.</summary>
    private int StepSamples()
    {
        double wanted = filter.Model is TwoPort port
            ? port.SettlingSeconds * Exact.Rate
            : (2 * filter.Options.Taps) ?? DefaultSamples;
        return (int)Math.Clamp(wanted, MinSamples, MaxSamples);
    }

    private static (double Seconds, double Value)[] StepPoints(ILinearFilter linear, int count, double scale)
    {
        int stride = 1 + (count / MaxDrawnPoints);
        return
        [
            .. linear
                .TimeResponse(Excitation.Step, count)
                .Where((_, n) => n % stride == 0)
                .Select(point => (point.Seconds, point.Value / scale)),
        ];
    }
}
