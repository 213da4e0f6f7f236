using FilterGen.Design.Digital;
using FilterGen.Design.Families;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Iir;

/// <summary>
/// A family's low-pass prototype, transformed to a band. Its analog and digital designs each meet the request in their
/// own domain, so their orders may differ.
/// </summary>
internal sealed class PrototypeFilter(Family family, Band band, Sizing sizing, double? sampleRate, double gainDb)
    : FilterDesign
{
    private AnalogDesign? _analog;
    private BilinearDesign? _digital;

    public Family Family => family;

    public Band Band => band;

    public Sizing Sizing => sizing;

    public override string FamilyKey => family.Key;

    public override string BandKey => band.Key();

    public override double? SampleRate => sampleRate;

    public override Mask? Mask => (sizing as MaskSizing)?.Mask;

    public AnalogDesign Analog => _analog ??= new(sizing.Place(family, hertz => hertz));

    public override AnalogDesign AnalogForm => Analog;

    /// <summary>Null where only the digital design exists: warping can bring a mask within a family's reach.</summary>
    public AnalogDesign? AnalogIfAny => sampleRate is null ? Analog : _analog ??= AnalogOrNull(family, sizing);

    public override BilinearDesign? Digital => sampleRate is { } rate ? _digital ??= Bilinear(sizing, rate) : null;

    public override IPrototypeDesign Primary => Digital ?? (IPrototypeDesign)Analog;

    /// <summary>The analog design of a variant of this filter; null where it has none.</summary>
    public static AnalogDesign? AnalogOrNull(Family variant, Sizing other)
    {
        try
        {
            return new(other.Place(variant, hertz => hertz));
        }
        catch (CannotMeetException)
        {
            return null;
        }
    }

    public override string Headline(IDesign design)
    {
        int order = ((IPrototypeDesign)design).Prototype.Characteristic.Order;
        string poles = band.EdgeCount() == 2 ? Invariant($" ({2 * order} poles)") : "";
        return DesignText.Headline(
            Invariant($"{family.Title} {band.Title()}, order {order}{poles}"),
            design.SampleRate,
            design.GainDb
        );
    }

    public override IEnumerable<Fact> Facts(IDesign design) =>
        PrototypeText.Facts(this, (IPrototypeDesign)design, new DesignCorners((IPrototypeDesign)design), Mask);

    public override IEnumerable<Fact> FactsAsBuilt(DigitalDesign design, DirectDesign built) =>
        [
            .. PrototypeText.Facts(
                this,
                (BilinearDesign)design,
                new BuiltCorners((BilinearDesign)design, built),
                MaskKeptBy(built)
            ),
            DesignText.PeakGain(built),
        ];

    public override (string Key, string Remedy) MoreMargin() =>
        (
            "order",
            Invariant($"Use order {Primary.Prototype.Characteristic.Order + 1}, ")
                + Invariant($"or lower the sample rate from {Quantity.Hertz(sampleRate ?? 0)}.")
        );

    public override IEnumerable<(string Phrase, DigitalDesign Design)> OtherMargins()
    {
        if (Digital is not { } usual || sizing is not MaskSizing given)
        {
            yield break;
        }

        MaskSizing fixedOrder = given with { Order = usual.Prototype.Characteristic.Order };
        foreach (
            (string phrase, MaskSizing other) in new[]
            {
                ("the passband", fixedOrder with { EdgeShare = 0.2, PassWeight = 4 }),
                ("the stopband", fixedOrder with { EdgeShare = 0.2, PassWeight = 0.25 }),
                ("the band edges", fixedOrder with { EdgeShare = 0.67 }),
            }
        )
        {
            if (DigitalOrNull(other, usual.SampleRate) is { } design)
            {
                yield return ($"more of the design's margin for {phrase}", design);
            }
        }
    }

    public override void RequireMask(IDesign design)
    {
        if (sizing is MaskSizing { Order: { } order } given && Fit(design) is { IsMet: false } fit)
        {
            if (family.OnlyOrder is not null)
            {
                throw new CannotMeetException(
                    "characteristic",
                    $"this filter does not meet the mask: {fit}",
                    "Relax the mask, or give a steeper polynomial."
                );
            }

            int least = new PrototypeFilter(
                family,
                band,
                given with
                {
                    Order = null,
                },
                design is BilinearDesign ? sampleRate : null,
                gainDb
            )
                .Primary
                .Prototype
                .Characteristic
                .Order;
            throw new CannotMeetException(
                "order",
                Invariant($"order {order} does not meet the mask: {fit}"),
                Invariant($"Use order {least}, or leave the order out.")
            );
        }
    }

    private BilinearDesign? DigitalOrNull(Sizing other, double rate)
    {
        try
        {
            BilinearDesign design = Bilinear(other, rate);
            return design.Coefficients.Sections.IsEmpty ? null : design;
        }
        catch (CannotMeetException)
        {
            return null;
        }
    }

    private BilinearDesign Bilinear(Sizing size, double rate) =>
        new(size.Place(family, hertz => BilinearDesign.Warp(hertz, rate)), rate, gainDb);
}
