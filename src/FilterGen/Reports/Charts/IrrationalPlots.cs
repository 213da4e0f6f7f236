using FilterGen.Design.Fractional;
using FilterGen.Design.Masks;
using FilterGen.Numerics;

namespace FilterGen.Reports.Charts;

/// <summary>The Bode plots of an exact response, and of how far each approximation lies from it.</summary>
internal static class IrrationalPlots
{
    /// <summary>How many times the tolerance an error's axis spans, where the error is not held to it.</summary>
    public const double FreeErrorSpan = 10;

    private const double FittedErrorSpan = 1.2;

    /// <summary>The title of a magnitude axis.</summary>
    public static string MagnitudeUnit(IrrationalModel model) => model.Unit is { } unit ? $"dB {unit}" : "dB";

    /// <summary>An analog response with the circuits that follow it.</summary>
    public static ImmutableArray<Plot> DrawAnalog(
        IrrationalModel model,
        AnalogResponse exact,
        ImmutableArray<Overlay> circuits
    )
    {
        var approximations = new ApproximationTraces(
            [
                .. circuits.Select(circuit => new Trace(circuit.Curve.Name, hertz =>
                    circuit.Curve.Filter.At(hertz).Gain
                )),
            ],
            Grid: [],
            FitBand: circuits.FirstOrDefault()?.Fit?.Band,
            ToleranceDb: circuits.Max(circuit => circuit.Fit?.ToleranceDb) ?? 0
        );
        List<Plot> plots = Compare(model, exact, approximations, "The response.");
        if (model is FractionalSection section)
        {
            plots.AddRange(OfOrders(section, exact.View));
        }

        return [.. plots];
    }

    /// <summary>The magnitude and the phase; and the errors of both, if anything approximates the response.</summary>
    public static List<Plot> Compare(
        IrrationalModel model,
        ExactResponse exact,
        ApproximationTraces approximations,
        string magnitudeCaption
    )
    {
        Trace[] traces = [new("exact", exact.Gain, IsReference: true), .. approximations.Traces];
        double[] grid = [.. exact.Grid, .. approximations.Grid];
        BodePlot whole = BodePlot.Sample(exact.View, grid, traces);
        string phaseCaption =
            exact.DelaySeconds > 0
                ? $"The phase, less a delay of {Quantity.WithUnit(exact.DelaySeconds, "s", 4)}."
                : "The phase.";
        List<Plot> plots =
        [
            new(whole.DrawMagnitude(MagnitudeUnit(model)), magnitudeCaption),
            new(whole.DrawPhase(exact.DelaySeconds), phaseCaption),
        ];
        if (approximations.Traces.IsEmpty)
        {
            return plots;
        }

        if (approximations.FitBand is { } band)
        {
            FrequencyRange shown = band with { Low = Math.Max(band.Low, exact.View.Low) };
            BodePlot inBand = BodePlot.Sample(shown, grid, traces);
            plots.AddRange(inBand.DrawErrors(FittedErrorSpan * approximations.ToleranceDb, "The error over the band"));
        }
        else
        {
            plots.AddRange(whole.DrawErrors(FreeErrorSpan * approximations.ToleranceDb, "The error of truncation"));
        }

        return plots;
    }

    /// <summary>
    /// What Zawadzki and others plot of a section, for its own order and those that it is compared with.
    /// </summary>
    public static IEnumerable<Plot> OfOrders(FractionalSection section, FrequencyRange view)
    {
        string load = $"load {Ends.Describe(section.Ends.LoadOhms)}";
        List<Plot> plots = [];
        void Add(PortQuantity quantity, string subject, string unit)
        {
            // Image parameters are given as the attenuation a and the phase b of the inverse, exp(a + jb).
            bool inverts = quantity == PortQuantity.ImageTransfer;
            BodePlot bode = SampleOrders(section with { Quantity = quantity }, view, inverts);
            plots.Add(new(bode.DrawMagnitude(unit), $"{subject}: {(inverts ? "attenuation a" : "magnitude")}."));
            plots.Add(new(bode.DrawPhase(), $"{subject}: {(inverts ? "phase b" : "phase")}."));
        }

        // There is no voltage across a short.
        if (section.Ends.LoadOhms != 0)
        {
            Add(PortQuantity.Transfer, $"Transfer, {load}", "dB");
        }

        Add(PortQuantity.ImageTransfer, "Between image impedances", "dB");
        Add(PortQuantity.ImageImpedance, "Image impedance", "dB ohm");
        Add(PortQuantity.InputImpedance, $"Input impedance, {load}", "dB ohm");
        return plots;
    }

    private static BodePlot SampleOrders(FractionalSection section, FrequencyRange view, bool inverts)
    {
        List<double> grid = [];
        List<Trace> traces = [];
        foreach (double alpha in section.ComparedAlphas.Append(section.Alpha).Distinct().OrderDescending())
        {
            var response = new AnalogResponse(section with { Alpha = alpha }, view);
            string name = $"alpha {Quantity.Rounded(alpha, 6)}";
            grid.AddRange(response.Grid);
            traces.Add(new(name, inverts ? hertz => 1 / response.Gain(hertz) : response.Gain));
        }

        return BodePlot.Sample(view, grid, traces);
    }
}

/// <summary>The filters or circuits that are drawn over an exact response.</summary>
/// <param name="Traces">Their responses, without any scale factor.</param>
/// <param name="Grid">Frequencies that show their own ripples.</param>
/// <param name="FitBand">The band that they were fitted over; null for taps.</param>
/// <param name="ToleranceDb">The tolerance, which sets the scale of the error plots.</param>
internal sealed record ApproximationTraces(
    ImmutableArray<Trace> Traces,
    ImmutableArray<double> Grid,
    FrequencyRange? FitBand,
    double ToleranceDb
);
