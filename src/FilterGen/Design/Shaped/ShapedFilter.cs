using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Design.Taps;
using FilterGen.Numerics;

namespace FilterGen.Design.Shaped;

/// <summary>
/// An equiripple FIR filter whose limits no <see cref="Mask"/> can state: a Hilbert transformer, a differentiator or a
/// multiband filter.
/// </summary>
/// <param name="Limits">Its bands.</param>
/// <param name="Length">The number of taps; null for the fewest that meet the limits.</param>
/// <param name="GainDb">The nominal gain.</param>
internal abstract record ShapedFilter(ShapedLimits Limits, int? Length, double GainDb)
    : DirectFilter(Limits.RateHz, GainDb)
{
    // A length that is estimated at more than this many times the limit is refused without a design.
    private const double MaxEstimateRatio = 3;

    // Where no ripple is given, errors are counted in units of this deviation.
    private const double NominalDeviation = 0.01;

    // With more ripple than this, a band is not passed at all.
    private const double MaxUsefulRippleDb = 3;

    private static readonly ImmutableArray<int> ExtraTaps = [2, 4, 8];

    public override string? BandKey => null;

    public override Mask? Mask => null;

    public override bool StatesLimits => Limits.AreGiven;

    public override bool IsFir => true;

    /// <summary>The name in a headline.</summary>
    protected abstract string Noun { get; }

    /// <summary>The key that holds the bands, and how to change them so that fewer taps will do.</summary>
    protected abstract (string Key, string Remedy) Easing { get; }

    /// <summary>The shortest length of each parity that can serve, with the likelier winner first.</summary>
    protected abstract ImmutableArray<int> FirstLengths { get; }

    public sealed override ShapedDesign Design() => ToDesign(Length is { } given ? DesignAt(given) : DesignShortest());

    /// <summary>Where the specification leaves the length open, a little more of it buys margin.</summary>
    public override IEnumerable<AlternativeDesign> DesignAlternatives(DigitalDesign design) =>
        ExtraTaps
            .Where(extra => Length is null && LengthOf(design) + extra <= FirSizing.MaxTaps)
            .Select(extra => new AlternativeDesign(
                Invariant($"{extra} more taps"),
                ToDesign(DesignAt(LengthOf(design) + extra))
            ));

    public override GainEnvelope Envelope(DigitalDesign design, double toleranceDb, double floorDb) =>
        Limits.Around(design, FitOf(design), toleranceDb);

    /// <summary>How a design, or a rounded form of one, sits in the limits.</summary>
    public ShapedFit FitOf(IDesign design) => design is ShapedDesign measured ? measured.Fit : Limits.Measure(design);

    public override IEnumerable<Fact> Facts(IDesign design)
    {
        List<Fact> facts = [.. ShapedText.Facts(Limits, FitOf(design))];
        if (design is ShapedDesign { HasStalled: true })
        {
            facts.Add(new("Not converged", "the exchange failed at this length, so taps with less error may exist"));
        }

        return [.. facts, PhaseFact((Fir)((DigitalDesign)design).Coefficients)];
    }

    public override void RequireMask(IDesign design)
    {
        ShapedFit fit = FitOf(design);
        if (fit.IsMet)
        {
            return;
        }

        if (Length is not { } length)
        {
            throw new CannotMeetException(
                Easing.Key,
                $"no filter for these limits could be computed in double precision: {ShapedText.Miss(fit)}",
                Easing.Remedy
            );
        }

        throw new CannotMeetException(
            "taps",
            Invariant($"{length} taps do not meet the limits: {ShapedText.Miss(fit)}"),
            $"Use {WorkingLengths(length)}, or leave the key out."
        );
    }

    public override (string Key, string Remedy) MoreMargin(DigitalDesign design) =>
        ("taps", Invariant($"Use {LengthOf(design) + ExtraTaps[1]} taps, or fewer sample_bits."));

    /// <summary>A warning where a length is given without limits, and is too short for the band; else null.</summary>
    public string? FindLengthWarning()
    {
        // At its estimated length a filter errs by about the nominal deviation, which is far less than that ripple.
        if (Limits.AreGiven || Length is not { } length || length > EstimateLength(length))
        {
            return null;
        }

        double deviation = NominalDeviation * DesignLeastError(length).Error;
        return deviation > ToleranceScheme.DeviationOfRipple(MaxUsefulRippleDb)
            ? Invariant($"{length} taps leave more than {MaxUsefulRippleDb} dB of ripple in this passband. ")
                + "Use more taps or a narrower band, or give ripple in place of taps for the fewest that keep it."
            : null;
    }

    protected static int LengthOf(DigitalDesign design) => design.Coefficients.Order + 1;

    /// <summary>A passband about a gain of 1, in cycles a sample.</summary>
    protected ToleranceBand UnitBand(ShapedBand band) =>
        new(
            band.Range.Low / RateHz,
            band.Range.High / RateHz,
            Gain: 1,
            band.RippleDb is { } rippleDb ? ToleranceScheme.DeviationOfRipple(rippleDb) : NominalDeviation
        );

    /// <summary>The taps of one length with the least error.</summary>
    protected abstract FirCandidate DesignLeastError(int length);

    /// <summary>About how many taps meet the limits, for lengths that are odd or even as this one is.</summary>
    protected abstract double EstimateLength(int ofSameParity);

    /// <summary>
    /// The taps to use in place of those with the least error, which may spend margin on a tidier response.
    /// </summary>
    protected virtual FirCandidate Finish(FirCandidate leastError) => leastError;

    protected virtual Fact PhaseFact(Fir fir) => DesignText.Delay(fir);

    protected sealed override string Title(DigitalDesign design) => Invariant($"{Noun}, {LengthOf(design)} taps");

    protected ShapedDesign ToDesign(FirCandidate candidate)
    {
        var fir = new Fir(FirSizing.RequireTaps(candidate), RateHz);
        DirectDesign design = DirectDesign.Of(fir, GainDb, Limits.Edges);
        return new(design, Limits.Measure(design), candidate.HasStalled);
    }

    private FirCandidate DesignAt(int length) => Finish(DesignLeastError(length));

    private FirCandidate DesignShortest()
    {
        FirCandidate? best = null;
        foreach (int first in FirstLengths)
        {
            best = FindShortest(first, best?.Taps.Length - 1 ?? FirSizing.MaxTaps) ?? best;
        }

        return Finish(best ?? throw TooLong());
    }

    /// <summary>The shortest design of one parity, up to a length; null if there is none.</summary>
    private FirCandidate? FindShortest(int first, int maxLength)
    {
        double estimate = EstimateLength(first);
        if (estimate > MaxEstimateRatio * FirSizing.MaxTaps)
        {
            return null;
        }

        // A limit that another parity has set is a better guess than the estimate.
        double start = maxLength < FirSizing.MaxTaps ? maxLength : estimate;
        return new LengthLadder(DesignLeastError, first, maxLength).FindShortest(start);
    }

    /// <summary>The fewest taps that meet the limits, and the fewest that also keep a length's parity.</summary>
    private string WorkingLengths(int length)
    {
        int fewest = DesignShortest().Taps.Length;
        int first = TapForm.MinLength + (length % 2);
        if (fewest % 2 == length % 2 || FindShortest(first, FirSizing.MaxTaps) is not { } sameParity)
        {
            return Quantity.Count(fewest, "tap");
        }

        string parity = length % 2 == 0 ? "even" : "odd";
        return Invariant($"{fewest} taps, or {sameParity.Taps.Length} for an {parity} length");
    }

    private CannotMeetException TooLong()
    {
        double estimate = FirstLengths.Min(EstimateLength);
        string about = estimate > FirSizing.MaxTaps ? $", about {Quantity.Rounded(estimate, 2)}" : "";
        return new(
            Easing.Key,
            Invariant($"these limits need more than {FirSizing.MaxTaps} taps{about}"),
            Easing.Remedy
        );
    }
}
