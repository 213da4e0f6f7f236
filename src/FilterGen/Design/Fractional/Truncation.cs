using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Fractional;

/// <summary>The first weights of a series, as an FIR filter.</summary>
/// <param name="Design">The taps.</param>
/// <param name="Scale">See <see cref="Approximation"/>.</param>
/// <param name="ToleranceDb">What <paramref name="Band"/> is judged by.</param>
/// <param name="Band">The widest band over which the taps follow the exact response; null for none.</param>
/// <param name="Worst">
/// The greatest difference between the two complex gains, as a share of the taps' peak gain, and where it is.
/// </param>
internal sealed record Truncation(
    DirectDesign Design,
    double Scale,
    double ToleranceDb,
    FrequencyRange? Band,
    (double Share, double Hertz) Worst
) : Approximation(Design, Scale)
{
    // Taps with less than this share of the exact filter's gain hold only what comes before its response.
    private const double MinShare = 1e-6;

    // An error outside these shares of the peak gain is rounding, or infinite.
    private const double NegligibleError = 1e-12;
    private const double InfiniteError = 1e15;

    public override string Size => Quantity.Count(Design.Coefficients.Order + 1, "tap");

    public override IEnumerable<Fact> Facts
    {
        get
        {
            string where = Band is { } band ? ReferenceResponse.Describe(band) : "nowhere";
            return
            [
                new("Truncation", $"within {Deviation.Allowed(ToleranceDb)} of the exact response {where}"),
                new("Greatest error", WorstError),
            ];
        }
    }

    private string WorstError
    {
        get
        {
            string size = double.IsFinite(Worst.Share)
                ? $"{Quantity.Rounded(100 * Math.Max(Worst.Share, NegligibleError), 3)}% of the peak gain"
                : "infinite";
            return Worst.Share > NegligibleError ? $"{size}, at {Quantity.Hertz(Worst.Hertz)}" : size;
        }
    }

    public static Truncation Truncate(IrrationalModel model, SampledResponse exact, int taps, double toleranceDb)
    {
        var fir = new Fir([.. exact.Series.Weights(taps)], exact.Rate);
        ImmutableArray<double> grid = FrequencyGrid.ForTaps(taps, exact.Rate, []);
        ReferenceResponse reference = ReferenceResponse.Sample(exact, new(0, exact.Rate / 2));
        double delaySamples = model.BulkDelay(exact, exact.View with { High = exact.View.Low * 10 });
        RequireSomeResponse(fir, delaySamples, reference.Top);

        var plain = new DirectDesign(fir, exact.GainDb, grid);
        double scale = ScaleFor(model, plain, plain.FindPeakDb());
        (FrequencyRange? band, (double, double) worst) = Errors(plain, exact, reference, toleranceDb);
        return new(new DirectDesign(fir.Scaled(scale), exact.GainDb, grid), scale, toleranceDb, band, worst);
    }

    public override Approximation AsBuilt(DigitalFilter rounded, SampledResponse exact)
    {
        ReferenceResponse reference = ReferenceResponse.Sample(exact, new(0, exact.Rate / 2));
        DirectDesign plain = Design.AsBuilt(rounded.Scaled(1 / Scale));
        (FrequencyRange? band, (double, double) worst) = Errors(plain, exact, reference, ToleranceDb);
        return this with { Band = band, Worst = worst };
    }

    /// <summary>Refuses taps that end before the response arrives, or that are zero for another reason.</summary>
    private static void RequireSomeResponse(Fir fir, double delaySamples, double exactGain)
    {
        int taps = fir.Taps.Length;
        bool endsEarly = taps <= delaySamples;
        double negligible = endsEarly ? MinShare * exactGain : 1e-280;
        if (fir.Taps.Max(Math.Abs) <= negligible)
        {
            string reason = endsEarly
                ? Invariant($", since the response arrives after {Math.Round(delaySamples)} samples")
                : "";
            throw new CannotMeetException(
                "taps",
                Invariant($"the first {taps} weights are next to nothing{reason}"),
                "Take more taps, or use fit, which takes a delay out."
            );
        }
    }

    /// <summary>The <see cref="Band"/> and the <see cref="Worst"/> of taps that have not been scaled.</summary>
    private static (FrequencyRange? Band, (double Share, double Hertz) Worst) Errors(
        DirectDesign plain,
        SampledResponse exact,
        ReferenceResponse reference,
        double toleranceDb
    )
    {
        double peak = Math.Pow(10, plain.FindPeakDb() / 20);
        Complex Gain(double hertz) => plain.At(hertz).Gain;
        double ShareAt(double hertz)
        {
            double share = (Gain(hertz) - exact.Gain(hertz)).Magnitude / peak;
            return share < InfiniteError ? share : double.PositiveInfinity;
        }

        // Rounding gives a tie to the lowest frequency, whatever the last bits are.
        (double, double) worst = plain
            .Grid.Union(reference.Hertz)
            .Order()
            .Select(hertz => (Share: ShareAt(hertz), hertz))
            .MaxBy(point => Math.Round(point.Share, 13));
        return (reference.WidestBandWithin(toleranceDb, Gain, plain.Grid), worst);
    }
}
