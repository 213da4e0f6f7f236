using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Taps;

/// <summary>A linear-phase FIR filter, found by one of the methods.</summary>
internal sealed class FirFilter(FirMethod method, FirSizing sizing, double sampleRate, double gainDb)
    : DirectFilter(sampleRate, gainDb)
{
    private static readonly ImmutableArray<int> ExtraTaps = [2, 4, 8];

    private Mask? _bands;

    public override string FamilyKey => method.Key;

    public override string BandKey => sizing.Band.Key();

    public override Mask? Mask => (sizing as FirMaskSizing)?.Mask;

    protected override string Title => TitleFor(Length);

    private int Length => ((Fir)Digital.Coefficients).Taps.Length;

    public override string Headline(IDesign design) =>
        DesignText.Headline(TitleFor(((DigitalDesign)design).Coefficients.Order + 1), design.SampleRate, design.GainDb);

    public override IEnumerable<Fact> Facts(IDesign design) =>
        [.. BandFacts((DirectDesign)design), .. HighestLobe((DirectDesign)design)];

    /// <summary>A lobe that only the rounding made is not one that the design can clear.</summary>
    public override IEnumerable<Fact> FactsAsBuilt(DigitalDesign design, DirectDesign built) =>
        [.. BandFacts(built), .. HighestLobe(design).Any() ? HighestLobe(built) : []];

    public override (string Key, string Remedy) MoreMargin() =>
        ("taps", Invariant($"Use {Length + 2} taps, or fewer sample_bits."));

    /// <summary>Where the specification leaves the length open, a little more of it buys margin.</summary>
    public override IEnumerable<(string Phrase, DigitalDesign Design)> OtherMargins() =>
        from extra in sizing is FirMaskSizing { Length: null }
            ? ExtraTaps.Where(extra => Length + extra <= FirSizing.MaxTaps)
            : []
        let longer = ((FirMaskSizing)sizing with { Length = Length + extra }).Design(method, Digital.SampleRate)
        select (
            Invariant($"{extra} more taps"),
            (DigitalDesign)
                DirectDesign.Of(
                    new Fir(longer.Taps, Digital.SampleRate),
                    Digital.GainDb,
                    [.. Mask!.PassEdges, .. Mask!.StopEdges]
                )
        );

    public override void RequireMask(IDesign design)
    {
        if (sizing is FirMaskSizing { Length: not null } given && Fit(design) is { IsMet: false } fit)
        {
            int least = (given with { Length = null }).Design(method, Digital.SampleRate).Taps.Length;
            throw new CannotMeetException(
                "taps",
                Invariant($"{Length} taps do not meet the mask: {fit}"),
                Invariant($"Use {least} taps, or leave the key out.")
            );
        }
    }

    protected override DirectDesign Design(double sampleRate, double gainDb)
    {
        (ImmutableArray<double> taps, ImmutableArray<double> pass, ImmutableArray<double> stop) = sizing.Design(
            method,
            sampleRate
        );
        _bands = new Mask(sizing.Band, pass, stop, 0, 0);
        return DirectDesign.Of(new Fir(taps, sampleRate), gainDb, [.. pass, .. stop]);
    }

    private IEnumerable<Fact> BandFacts(DirectDesign design)
    {
        // Without a mask, the bands are described by what the design reaches in them.
        Mask bands = MaskKeptBy(design) ?? Reached(design);
        IEnumerable<double> cutoffs = design
            .Crossings(design.GainDb - LossLevels.ToDecibels(LossLevels.HalfPower))
            .Where(hertz => !bands.Passbands.Any(band => band.Holds(hertz)));
        return
        [
            .. DesignText.Facts(bands),
            new("Half-power cutoff", DesignText.Frequencies([.. cutoffs])),
            DesignText.Delay((Fir)design.Coefficients),
        ];
    }

    /// <summary>
    /// The shortest filter for a mask uses all the room in a wide transition, which its user should know.
    /// </summary>
    private IEnumerable<Fact> HighestLobe(DigitalDesign design) =>
        Mask is null
            ? []
            : Outline
                .Of(Mask, Digital.SampleRate)
                .Lobes(new Attempt(((Fir)design.Coefficients).Scaled(Math.Pow(10, -Digital.GainDb / 20)).Taps, 1))
                .OrderByDescending(lobe => lobe.Gain)
                .Take(1)
                .Select(lobe => new Fact(
                    "Transition",
                    Invariant($"a lobe {-20 * Math.Log10(lobe.Gain):0.0;0.0} dB down near ")
                        + Invariant($"{Quantity.WithUnit(lobe.Cycles * Digital.SampleRate, "Hz", 3)}; ")
                        + "a few more taps, or a nearer stopband, clear it"
                ));

    private string TitleFor(int taps) => Invariant($"{method.Title} {sizing.Band.Title()}, {taps} taps");

    private Mask Reached(DirectDesign design)
    {
        MaskFit fit = _bands!.Measure(hertz => design.At(hertz).MagnitudeDb - design.GainDb, design.Grid);
        return _bands with { RippleDb = fit.RippleDb, AttenuationDb = fit.AttenuationDb };
    }
}
