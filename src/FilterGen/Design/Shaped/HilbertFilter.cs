using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.Design.Taps;

namespace FilterGen.Design.Shaped;

/// <summary>
/// A Hilbert transformer. In its one band H(f) = -j e^(-2 pi j f D / fs), with a delay D of (taps - 1) / 2 samples, so
/// it turns a cosine into a sine. Its taps are antisymmetric.
/// </summary>
internal sealed record HilbertFilter(ShapedLimits Limits, int? Length, double GainDb)
    : ShapedFilter(Limits, Length, GainDb)
{
    public const string Name = "hilbert";

    // Edges whose distances from the ends of the axis differ by less than this share count as symmetric.
    private const double SymmetryTolerance = 1e-9;

    // A filter with zero taps gains a product with every fourth tap.
    private const int SparseStep = 4;
    private const int LongerSparseDesigns = 2;

    public override string FamilyKey => Name;

    protected override string Noun => "Hilbert transformer";

    protected override (string Key, string Remedy) Easing =>
        ("passband", "Move the edges away from 0 Hz and from half the sample rate, or relax the ripple.");

    /// <summary>An odd length has a null at half the sample rate, as well as at 0 Hz.</summary>
    protected override ImmutableArray<int> FirstLengths => Band.EndsAtNyquist ? [2] : [2, 3];

    private ToleranceBand Band => UnitBand(Limits.Bands[0]);

    private double UpperGap => ToleranceBand.Nyquist - Band.High;

    /// <summary>
    /// The odd filters for the narrowest band that is symmetric about a quarter of the sample rate and holds this one.
    /// </summary>
    public override IEnumerable<AlternativeDesign> DesignSparseAlternatives(DigitalDesign design)
    {
        // Beyond this length, the taps that are not zero would outnumber the design's.
        int maxLength = Math.Min(2 * LengthOf(design), FirSizing.MaxTaps);
        double estimate = EstimateLength(ofSameParity: 3);
        if (Length is not null || estimate > 2 * EstimateLength(LengthOf(design)))
        {
            yield break;
        }

        if (new LengthLadder(DesignSymmetric, min: 3, maxLength).FindShortest(estimate) is not { } shortest)
        {
            yield break;
        }

        IEnumerable<FirCandidate> longer = Enumerable
            .Range(1, LongerSparseDesigns)
            .Select(steps => shortest.Taps.Length + (SparseStep * steps))
            .Where(length => length <= FirSizing.MaxTaps)
            .Select(DesignSymmetric);
        foreach (FirCandidate candidate in longer.Prepend(shortest))
        {
            ShapedDesign sparse = ToDesign(candidate);
            yield return new(DesignText.Sparse((Fir)sparse.Coefficients), sparse);
        }
    }

    protected override FirCandidate DesignLeastError(int length)
    {
        bool isSymmetric = Math.Abs(UpperGap - Band.Low) <= SymmetryTolerance * Band.Low;
        return isSymmetric && length % 2 == 1 ? DesignSymmetric(length) : DesignOn(Band, length);
    }

    protected override double EstimateLength(int ofSameParity) => Problem(Band, ofSameParity).EstimatedLength;

    protected override Fact PhaseFact(Fir fir) => new("Phase", $"-90 degrees, {DesignText.WithDelay(fir)}");

    private static MinimaxProblem Problem(ToleranceBand band, int length)
    {
        double distanceToNull = length % 2 == 0 ? band.Low : Math.Min(band.Low, ToleranceBand.Nyquist - band.High);
        return new(ExchangeLimits.Of(band), [Transition.ThroughNull(band, distanceToNull)]);
    }

    /// <summary>The exchange aims at an amplitude of 1, which is a gain of +j.</summary>
    private static FirCandidate DesignOn(ToleranceBand band, int length) =>
        Problem(band, length).Design(new TapForm(length, Symmetry: -1)).Scaled(-1);

    /// <summary>
    /// An even filter G for the band from 2 f1 to half the sample rate gives G(z^2), which covers the band from f1 to
    /// its mirror image. Every second tap of that is zero, and no other filter of its length errs less there.
    /// </summary>
    private FirCandidate DesignSymmetric(int length)
    {
        ToleranceBand doubled = Band with { Low = 2 * Math.Min(Band.Low, UpperGap), High = ToleranceBand.Nyquist };
        return DesignOn(doubled, 2 * ((length + 1) / SparseStep)).Interleaved().PaddedTo(length);
    }
}
