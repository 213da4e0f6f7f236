using FilterGen.Design.Fractional;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Reports;

/// <summary>
/// The plots of a filter of no finite order: its exact response, and how far each stand-in lies from that.
/// </summary>
internal sealed class IrrationalPlots(IrrationalFilter filter, BuildReport report)
{
    private const int TimeSamples = 400;
    private const int MaxTimeSamples = 1 << 20;

    private readonly Approximation? _approximation = (report.Designs.Digital as ApproximatedDesign)?.Approximation;
    private readonly Overlay[] _circuits = [.. report.Overlays.Where(overlay => !overlay.IsDigital)];

    /// <summary>The digital side, then the analog, as far as each is there.</summary>
    public IEnumerable<(IDesign Design, IEnumerable<(Chart Chart, string Caption)> Plots)> Sections()
    {
        if (report.Designs.Primary is SampledResponse sampled)
        {
            yield return (report.Designs.Digital ?? (IDesign)sampled, Digital(sampled));
        }

        if (
            report.Designs.Analog is AnalogResponse analog
            && (
                report.Designs.Primary is not SampledResponse
                || filter.Model is FractionalSection
                || _circuits.Length > 0
            )
        )
        {
            yield return (analog, Analog(analog));
        }
    }

    /// <summary>
    /// What Zawadzki and others plot of a section, for its own order and those that it is compared with.
    /// </summary>
    public static IEnumerable<(Chart Chart, string Caption)> OfOrders(FractionalSection section, FrequencyRange view)
    {
        IEnumerable<(Chart, string)> Pair(
            PortQuantity quantity,
            string caption,
            string unit,
            string phase,
            bool inverts = false
        )
        {
            AnalogResponse[] orders =
            [
                .. section
                    .ComparedAlphas.Append(section.Alpha)
                    .Distinct()
                    .OrderDescending()
                    .Select(alpha => new AnalogResponse(section with { Alpha = alpha, Quantity = quantity }, view)),
            ];
            Trace[] traces =
            [
                .. orders.Zip(
                    section.ComparedAlphas.Append(section.Alpha).Distinct().OrderDescending(),
                    (order, alpha) =>
                        new Trace($"alpha {Quantity.Rounded(alpha, 6)}", hertz =>
                            inverts ? 1 / order.Gain(hertz) : order.Gain(hertz)
                        )
                ),
            ];
            var bode = new BodePlot(view, orders.SelectMany(order => order.Grid), traces);
            return
            [
                (bode.Magnitude(unit), $"{caption}: {(inverts ? "attenuation a" : "magnitude")}."),
                (bode.Phase(), $"{caption}: {phase}."),
            ];
        }

        string load = $"load {Ends.Describe(section.Ends.LoadOhms)}";
        return
        [
            .. section.Ends.LoadOhms == 0 ? [] : Pair(PortQuantity.Transfer, $"Transfer, {load}", "dB", "phase"),
            .. Pair(PortQuantity.ImageTransfer, "Between image impedances", "dB", "phase b", inverts: true),
            .. Pair(PortQuantity.ImageImpedance, "Image impedance", "dB ohm", "phase"),
            .. Pair(PortQuantity.InputImpedance, $"Input impedance, {load}", "dB ohm", "phase"),
        ];
    }

    private IEnumerable<(Chart Chart, string Caption)> Digital(SampledResponse exact)
    {
        Trace Unscaled(string name, ILinearFilter linear) =>
            new(name, hertz => linear.At(hertz).Gain / _approximation!.Scale);
        Trace[] built =
        [
            .. _approximation is null
                ? []
                : new[] { Unscaled(_approximation is RationalFit ? "fit" : "taps", _approximation.Design) },
            .. report
                .Overlays.Where(overlay => overlay.IsDigital)
                .Select(overlay => Unscaled(overlay.Curve.Name, overlay.Curve.Filter)),
        ];
        IEnumerable<(Chart, string)> plots = Compared(
            exact,
            built,
            (_approximation as RationalFit)?.ReferenceResponse.Band,
            _approximation?.Design.Grid ?? [],
            filter.ToleranceDb
        );
        SampledAnalysis analysis = (report.Designs.Digital as ApproximatedDesign)?.Analysis ?? filter.Analyse(exact);
        if (analysis.ModelError is { } error && report.Designs.Analog is AnalogResponse analog)
        {
            double gain = Math.Pow(10, exact.GainDb / 20);
            var both = new BodePlot(
                exact.View,
                [.. exact.Grid, .. analog.Grid],
                [new("analog", analog.Gain, IsReference: true), new("digital model", hertz => exact.Gain(hertz) / gain)]
            );
            plots = plots.Concat([
                (both.Magnitude(Level), "The digital model beside the analog response."),
                .. both.Errors(10 * error.ToleranceDb, "The digital model's error"),
            ]);
        }

        return analysis.Stability.Kind == StabilityKind.Unstable ? plots : plots.Concat(Step(exact));
    }

    private IEnumerable<(Chart Chart, string Caption)> Analog(AnalogResponse exact)
    {
        IEnumerable<(Chart, string)> plots = Compared(
            exact,
            [
                .. _circuits.Select(circuit => new Trace(circuit.Curve.Name, hertz =>
                    circuit.Curve.Filter.At(hertz).Gain
                )),
            ],
            _circuits.FirstOrDefault()?.Fit?.Band,
            [],
            _circuits.Max(circuit => circuit.Fit?.ToleranceDb) ?? 0
        );
        return filter.Model is FractionalSection section ? plots.Concat(OfOrders(section, exact.View)) : plots;
    }

    private string Level => filter.Model.Unit is { } unit ? $"dB {unit}" : "dB";

    private IEnumerable<(Chart Chart, string Caption)> Compared(
        ExactResponse exact,
        Trace[] built,
        FrequencyRange? band,
        ImmutableArray<double> grid,
        double toleranceDb
    )
    {
        Trace[] traces = [new("exact", exact.Gain, IsReference: true), .. built];
        var whole = new BodePlot(exact.View, [.. exact.Grid, .. grid], traces);
        FrequencyRange close = band is { } given
            ? given with
            {
                Low = Math.Max(given.Low, exact.View.Low),
            }
            : exact.View;
        return
        [
            (
                whole.Magnitude(Level),
                _approximation is { Scale: not 1 } && exact is SampledResponse
                    ? "The response, without the scale factor."
                    : "The response."
            ),
            (
                whole.Phase(exact.DelaySeconds),
                exact.DelaySeconds > 0
                    ? $"The phase, less a delay of {Quantity.WithUnit(exact.DelaySeconds, "s", 4)}."
                    : "The phase."
            ),
            .. built.Length == 0
                ? []
                : new BodePlot(close, [.. exact.Grid, .. grid], traces).Errors(
                    (band is null ? 10 : 1.2) * toleranceDb,
                    band is null ? "The error of truncation" : "The error over the band"
                ),
        ];
    }

    /// <summary>Nothing where the weights are too large to draw.</summary>
    private IEnumerable<(Chart Chart, string Caption)> Step(SampledResponse exact)
    {
        int count = (int)
            Math.Clamp(
                filter.Model is TwoPort port
                    ? port.SettlingSeconds * exact.Rate
                    : 2 * filter.Options.Taps ?? TimeSamples,
                TimeSamples / 8,
                MaxTimeSamples
            );
        if (exact.Grid.Max(hertz => hertz == 0 ? 0 : exact.At(hertz).MagnitudeDb) is not (> -2000 and < 2000))
        {
            yield break;
        }

        (double, double)[] Points(ILinearFilter linear, double scale) =>
            [
                .. linear
                    .TimeResponse(Excitation.Step, count)
                    .Where((_, n) => n % (1 + (count / (4 * TimeSamples))) == 0)
                    .Select(point => (point.Seconds, point.Value / scale)),
            ];
        (double Seconds, double Value)[] ideal = Points(exact, 1);
        (double least, double most) = (
            Math.Min(ideal.Min(point => point.Value), 0),
            Math.Max(ideal.Max(point => point.Value), 0)
        );
        double margin = most > least ? (most - least) / 10 : 1;
        Chart chart = Chart.OverTime(count / exact.Rate, filter.Model.Unit ?? "", least - margin, most + margin);
        chart.Draw("exact", Chart.DesignColour, 4, ideal);
        if (_approximation is not null)
        {
            chart.Draw(
                _approximation is RationalFit ? "fit" : "taps",
                Chart.Colour(0),
                1.3,
                Points(_approximation.Design, _approximation.Scale)
            );
        }

        yield return (
            chart,
            _approximation is RationalFit
                ? "The step response. A step also holds frequencies outside the band, which the fit does not follow."
                : "The step response."
        );
    }
}
