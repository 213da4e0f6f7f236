using FilterGen.Design.Digital;
using FilterGen.Design.Requests;

namespace FilterGen.Design.Rates;

/// <summary>
/// One filter on a signal's way through several rates: a stage that the specification writes, or one that a resampler
/// is made of. Its request holds the limits that it must keep once it is rounded.
/// </summary>
internal sealed record RateStep(RateChange Rate, DesignedFilter Filter)
{
    public DigitalDesign Design => Filter.Design;

    public RatedFilter Rated => new(Rate, Design.Coefficients);

    /// <summary>A phrase, such as "55-tap half-band, down by 2".</summary>
    public override string ToString() => RateText.Describe(Rated);
}
