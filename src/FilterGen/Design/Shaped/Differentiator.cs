using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Taps;

namespace FilterGen.Design.Shaped;

/// <summary>
/// A differentiator. Up to its edge H(f) = j (2 pi f / fs) e^(-2 pi j f D / fs), with a delay D of (taps - 1) / 2
/// samples, so its output is the input's slope for each sample. Its taps are antisymmetric, and its error is relative.
/// </summary>
internal sealed record Differentiator(ShapedLimits Limits, int? Length, double GainDb)
    : ShapedFilter(Limits, Length, GainDb)
{
    public const string Name = "differentiator";

    // At 0 Hz the ratio to the ideal gain is 0/0, so the band starts at this share of its edge. The ratio is even in
    // f, and so is the same there to within rounding.
    private const double LowestShare = 1e-7;

    // On the whole axis, an even length times the deviation is about this.
    private const double FullBandProduct = 0.25;

    public override string FamilyKey => Name;

    protected override string Noun => "Differentiator";

    protected override (string Key, string Remedy) Easing => ("passband", "Lower the passband, or relax the ripple.");

    /// <summary>An odd length has a null at half the sample rate.</summary>
    protected override ImmutableArray<int> FirstLengths => Band.EndsAtNyquist ? [2] : [2, 3];

    private ToleranceBand Band => UnitBand(Limits.Bands[0]);

    private MinimaxProblem Problem =>
        new(ExchangeLimits.Of(Band), [Transition.ThroughNull(Band, ToleranceBand.Nyquist - Band.High)]);

    public static ShapedLimits LimitsUpTo(double edgeHz, double? rippleDb, double rateHz) =>
        new([ShapedBand.Pass(new FrequencyRange(LowestShare * edgeHz, edgeHz), 0, rippleDb)], rateHz, IsSlope: true);

    protected override FirCandidate DesignLeastError(int length) =>
        Problem.Design(new TapForm(length, Symmetry: -1, IsSlope: true));

    /// <summary>
    /// An even length has only a corner to round at half the sample rate, where an odd one has a step.
    /// </summary>
    protected override double EstimateLength(int ofSameParity) =>
        ofSameParity % 2 == 0
            ? Math.Min(Problem.EstimatedLength, FullBandProduct / Band.Deviation)
            : Problem.EstimatedLength;

    protected override Fact PhaseFact(Fir fir) => new("Phase", $"+90 degrees, {DesignText.WithDelay(fir)}");
}
