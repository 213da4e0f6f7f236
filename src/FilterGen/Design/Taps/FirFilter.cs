using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Taps;

/// <summary>A linear-phase FIR filter, found by one of the methods.</summary>
internal sealed record FirFilter(FirMethod Method, FirSizing Sizing, double RateHz, double GainDb)
    : DirectFilter(RateHz, GainDb)
{
    // Making nearly zero taps exact may raise an error by these ratios. A mask's ripple is seldom written to more than
    // three digits, so its two deviations are equal only that far.
    private const double MaxGrowthByRounding = 1.0001;
    private const double MaxGrowthInMask = 1.01;

    private static readonly ImmutableArray<int> ExtraTaps = [2, 4, 8];

    public override string FamilyKey => Method.Key;

    public override string BandKey => Sizing.Band.Key();

    public override Mask? Mask => (Sizing as FirMaskSizing)?.Mask;

    public override bool IsFir => true;

    public override FirDesign Design()
    {
        var (taps, pass, stop) = Sizing.Design(Method, RateHz);
        var bands = new Mask(Sizing.Band, pass, stop, RippleDb: 0, AttenuationDb: 0);
        double maxGrowth = Mask is null ? MaxGrowthByRounding : MaxGrowthInMask;
        if (NyquistDesigns.WithExactZeros(taps, ToleranceScheme.Of(bands, RateHz), maxGrowth) is { } sparse)
        {
            DirectDesign exact = ToDesign(sparse, bands);
            if (Fit(exact) is not { MarginDb: <= 0 })
            {
                return new(exact, bands);
            }
        }

        return new(ToDesign(taps, bands), bands);
    }

    /// <summary>Where the specification leaves the length open, a little more of it buys margin.</summary>
    public override IEnumerable<AlternativeDesign> DesignAlternatives(DigitalDesign design)
    {
        if (Sizing is not FirMaskSizing { Length: null } byMask)
        {
            yield break;
        }

        foreach (int extra in ExtraTaps.Where(extra => LengthOf(design) + extra <= FirSizing.MaxTaps))
        {
            FirMaskSizing longer = byMask with { Length = LengthOf(design) + extra };
            yield return new(
                Invariant($"{extra} more taps"),
                ToDesign(longer.Design(Method, RateHz).Taps, byMask.Mask)
            );
        }
    }

    /// <summary>
    /// The half-band and other Nyquist filters on the mask, where the specification leaves the length open.
    /// </summary>
    public override IEnumerable<AlternativeDesign> DesignSparseAlternatives(DigitalDesign design)
    {
        if (Sizing is not FirMaskSizing { Length: null, Mask: var mask })
        {
            return [];
        }

        return NyquistDesigns
            .Sparser(Method, ToleranceScheme.Of(mask, RateHz), (Fir)design.Coefficients)
            .Select(taps => ToDesign(taps, mask))
            .Select(sparse => new AlternativeDesign(DesignText.Sparse((Fir)sparse.Coefficients), sparse));
    }

    public override IEnumerable<Fact> Facts(IDesign design)
    {
        var taps = (DirectDesign)design;
        return [.. BandFacts(taps, taps), .. HighestLobe(taps)];
    }

    /// <summary>A lobe that only the rounding made is not one that the design can clear.</summary>
    public override IEnumerable<Fact> FactsAsBuilt(DigitalDesign design, DirectDesign built)
    {
        IEnumerable<Fact> bandFacts = BandFacts(design, built);
        return HighestLobe(design).Any() ? [.. bandFacts, .. HighestLobe(built)] : bandFacts;
    }

    public override void RequireMask(IDesign design)
    {
        if (Sizing is FirMaskSizing { Length: { } length } byMask && Fit(design) is { IsMet: false } fit)
        {
            FirMaskSizing anyLength = byMask with { Length = null };
            throw new CannotMeetException(
                "taps",
                Invariant($"{length} taps do not meet the mask: {fit}"),
                Invariant($"Use {anyLength.Design(Method, RateHz).Taps.Length} taps, or leave the key out.")
            );
        }
    }

    public override (string Key, string Remedy) MoreMargin(DigitalDesign design) =>
        ("taps", Invariant($"Use {LengthOf(design) + 2} taps, or fewer sample_bits."));

    protected override string Title(DigitalDesign design) =>
        Invariant($"{Method.Title} {Sizing.Band.Title()}, {LengthOf(design)} taps");

    private static int LengthOf(DigitalDesign design) => design.Coefficients.Order + 1;

    /// <summary>The bands with the ripple and the attenuation that some taps reach in them.</summary>
    private static Mask Reached(Mask bands, DirectDesign taps)
    {
        MaskFit fit = bands.Measure(hertz => taps.At(hertz).MagnitudeDb - taps.GainDb, taps.Grid);
        return bands with { RippleDb = fit.RippleDb, AttenuationDb = fit.AttenuationDb };
    }

    private DirectDesign ToDesign(ImmutableArray<double> taps, Mask bands) =>
        DirectDesign.Of(new Fir(taps, RateHz), GainDb, [.. bands.PassEdges, .. bands.StopEdges]);

    /// <param name="design">The design, which knows its bands where there is no mask.</param>
    /// <param name="taps">That design, or its rounded form.</param>
    private IEnumerable<Fact> BandFacts(DigitalDesign design, DirectDesign taps)
    {
        Mask bands = MaskKeptBy(taps) ?? Reached(((FirDesign)design).Bands, taps);
        IEnumerable<double> cutoffs = taps.Crossings(taps.GainDb - LossLevels.ToDecibels(LossLevels.HalfPower))
            .Where(hertz => !bands.Passbands.Any(band => band.Contains(hertz)));
        return
        [
            .. DesignText.Facts(bands),
            new("Half-power cutoff", DesignText.Frequencies([.. cutoffs])),
            DesignText.Delay((Fir)taps.Coefficients),
        ];
    }

    /// <summary>
    /// The shortest filter for a mask uses all the room in a wide transition, which its user should know.
    /// </summary>
    private IEnumerable<Fact> HighestLobe(DigitalDesign design)
    {
        if (Mask is null)
        {
            return [];
        }

        Fir withoutGain = ((Fir)design.Coefficients).Scaled(Math.Pow(10, -GainDb / 20));
        return ToleranceScheme
            .Of(Mask, RateHz)
            .Lobes(new FirCandidate(withoutGain.Taps, 1))
            .OrderByDescending(lobe => lobe.Gain)
            .Take(1)
            .Select(lobe => DescribeLobe(lobe.Gain, lobe.Cycles * RateHz));
    }

    private static Fact DescribeLobe(double gain, double hertz)
    {
        string lobe = Invariant(
            $"a lobe {-20 * Math.Log10(gain):0.0;0.0} dB down near {Quantity.WithUnit(hertz, "Hz", 3)}"
        );
        return new("Transition", $"{lobe}; a few more taps, or a nearer stopband, clear it");
    }
}
