using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Fractional;

/// <summary>A stable recursive filter, behind a delay line, that follows an exact response over a band.</summary>
/// <param name="Design">The delay and the sections.</param>
/// <param name="Scale">See <see cref="Approximation"/>.</param>
/// <param name="Order">The order of the sections alone.</param>
/// <param name="ReferenceResponse">The band, and the response there.</param>
/// <param name="ToleranceDb">The limit, which also holds once a target has rounded the coefficients.</param>
/// <param name="Error">How far the fit lies from the exact response.</param>
internal sealed record RationalFit(
    DirectDesign Design,
    double Scale,
    int Order,
    ReferenceResponse ReferenceResponse,
    double ToleranceDb,
    Deviation Error
) : Approximation(Design, Scale)
{
    public override string Size => Invariant($"fitted at order {Order}");

    public override IEnumerable<Fact> Facts
    {
        get
        {
            string band = ReferenceResponse.Describe(ReferenceResponse.Band);
            yield return new("Fit", $"within {Error} of the exact response {band}");
            if (ReferenceResponse.HasFloor)
            {
                string floorDb = Quantity.Rounded(20 * Math.Log10(ReferenceResponse.Floor), 3);
                yield return new(
                    "Floor",
                    $"where that is under {floorDb} dB, the error counts as a share of this level"
                );
            }

            int delay = Design.Coefficients.Delay;
            if (delay > 0)
            {
                yield return new("Delay line", $"{Quantity.Count(delay, "sample")}, ahead of the sections");
            }
        }
    }

    public static RationalFit Fit(IrrationalModel model, SampledResponse exact, FrequencyRange band, double toleranceDb)
    {
        ReferenceResponse reference = ReferenceResponse.Sample(exact, band);
        FitSearch.Found found = FitSearch.Run(exact, reference, toleranceDb, model.BulkDelay(exact, band));
        var plain = new DirectDesign(found.Cascade with { Delay = 0 }, exact.GainDb, found.Grid);
        double scale = ScaleFor(model, plain, usefulDb: 20 * Math.Log10(reference.FindPeak()));

        // Rounding must keep what is left of the tolerance, down to the lowest gain in the band.
        double lowest = reference.CloseHertz.Min(hertz =>
            Math.Max(reference.Gain(hertz).Magnitude, reference.Floor / 100)
        );
        double lowestDb = 20 * Math.Log10(lowest);
        var design = new DirectDesign(found.Cascade.Scaled(scale), exact.GainDb, found.Grid)
        {
            HeldDb = Math.Max(plain.FindPeakDb() - lowestDb + (2 * toleranceDb), DigitalDesign.DefaultHeldDb),
            SpareDb = toleranceDb - found.Error.ToleranceDb,
        };
        return new(design, scale, found.Order, reference, toleranceDb, found.Error);
    }

    public override Approximation AsBuilt(DigitalFilter rounded, SampledResponse exact) =>
        this with
        {
            Error = Measure(rounded),
        };

    /// <summary>How far a target's own filter lies from the exact response.</summary>
    public Deviation Measure(ILinearFilter realised) =>
        ReferenceResponse.Measure(hertz => realised.At(hertz).Gain / Scale, Design.Grid);
}
