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
internal sealed record PrototypeFilter(Family Family, Band Band, Sizing Sizing, double? SampleRate, double GainDb)
    : FilterRequest(SampleRate, GainDb)
{
    public override string FamilyKey => Family.Key;

    public override string BandKey => Band.Key();

    public override Mask? Mask => (Sizing as MaskSizing)?.Mask;

    public override bool HasAnalogForm => true;

    /// <summary>The analog design of a variant of this filter; null where it has none.</summary>
    public static AnalogDesign? AnalogOrNull(Family variant, Sizing other)
    {
        try
        {
            return AnalogDesign.From(other.Place(variant, hertz => hertz));
        }
        catch (CannotMeetException)
        {
            return null;
        }
    }

    public override IPrototypeDesign Design() => SampleRate is { } rate ? Bilinear(Sizing, rate) : DesignAnalog();

    public override BilinearDesign ToDigital(IDesign primary) => ((BilinearDesign)primary).WithSections();

    public override AnalogDesign DesignAnalog() => AnalogDesign.From(Sizing.Place(Family, hertz => hertz));

    public override IEnumerable<AlternativeDesign> DesignAlternatives(DigitalDesign design)
    {
        if (Sizing is not MaskSizing byMask)
        {
            yield break;
        }

        MaskSizing sameOrder = byMask with { Order = OrderOf(design) };
        (string Favoured, MaskSizing Sizing)[] variants =
        [
            ("the passband", sameOrder with { EdgeShare = 0.2, PassWeight = 4 }),
            ("the stopband", sameOrder with { EdgeShare = 0.2, PassWeight = 0.25 }),
            ("the band edges", sameOrder with { EdgeShare = 0.67 }),
        ];
        foreach ((string favoured, MaskSizing variant) in variants)
        {
            if (DigitalOrNull(variant, design.SampleRate) is { } other)
            {
                yield return new($"more of the design's margin for {favoured}", other);
            }
        }
    }

    public override string Headline(IDesign design)
    {
        int order = OrderOf(design);
        string poles = Band.EdgeCount() == 2 ? Invariant($" ({2 * order} poles)") : "";
        string title = Invariant($"{Family.Title} {Band.Title()}, order {order}{poles}");
        return DesignText.Headline(title, design.SampleRate, design.GainDb);
    }

    public override IEnumerable<Fact> Facts(IDesign design)
    {
        var placed = (IPrototypeDesign)design;
        return PrototypeText.Facts(this, placed, new DesignCorners(placed), Mask);
    }

    public override IEnumerable<Fact> FactsAsBuilt(DigitalDesign design, DirectDesign built)
    {
        var placed = (BilinearDesign)design;
        var corners = new BuiltCorners(placed, built);
        return [.. PrototypeText.Facts(this, placed, corners, MaskKeptBy(built)), DesignText.PeakGain(built)];
    }

    public override void RequireMask(IDesign design)
    {
        if (Sizing is not MaskSizing { Order: { } order } byMask || Fit(design) is not { IsMet: false } fit)
        {
            return;
        }

        if (Family.OnlyOrder is not null)
        {
            throw new CannotMeetException(
                "characteristic",
                $"this filter does not meet the mask: {fit}",
                "Relax the mask, or give a steeper polynomial."
            );
        }

        PrototypeFilter anyOrder = this with { Sizing = byMask with { Order = null }, SampleRate = design.SampleRate };
        throw new CannotMeetException(
            "order",
            Invariant($"order {order} does not meet the mask: {fit}"),
            Invariant($"Use order {OrderOf(anyOrder.Design())}, or leave the order out.")
        );
    }

    public override (string Key, string Remedy) MoreMargin(DigitalDesign design)
    {
        string rate = Quantity.Hertz(design.SampleRate);
        return ("order", Invariant($"Use order {OrderOf(design) + 1}, or lower the sample rate from {rate}."));
    }

    private static int OrderOf(IDesign design) => ((IPrototypeDesign)design).Prototype.Characteristic.Order;

    private BilinearDesign? DigitalOrNull(Sizing variant, double rate)
    {
        try
        {
            return Bilinear(variant, rate).WithSections();
        }
        catch (CannotMeetException)
        {
            return null;
        }
    }

    private BilinearDesign Bilinear(Sizing variant, double rate) =>
        new(AnalogDesign.From(variant.Place(Family, hertz => BilinearDesign.Warp(hertz, rate))), rate, GainDb);
}
