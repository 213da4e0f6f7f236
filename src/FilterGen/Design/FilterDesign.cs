using FilterGen.Design.Families;

namespace FilterGen.Design;

/// <summary>
/// The filter that a specification asks for. Its analog and digital designs each meet the request in their own domain,
/// so their orders may differ, and each is made only when it is needed.
/// </summary>
internal sealed class FilterDesign(Family family, Band band, Sizing sizing, double? sampleRate, double gainDb)
{
    private AnalogDesign? _analog;
    private DigitalDesign? _digital;

    public Family Family => family;

    public Band Band => band;

    public Sizing Sizing => sizing;

    public double? SampleRate => sampleRate;

    public Mask? Mask => (sizing as MaskSizing)?.Mask;

    public AnalogDesign Analog => _analog ??= new(sizing.Place(family, hertz => hertz));

    /// <summary>Null where only the digital design exists: warping can bring a mask within a family's reach.</summary>
    public AnalogDesign? AnalogIfAny => sampleRate is null ? Analog : _analog ??= AnalogOrNull(family, sizing);

    /// <summary>Null without a sample rate.</summary>
    public DigitalDesign? Digital => sampleRate is { } rate ? _digital ??= new DigitalDesign(family, sizing, rate, gainDb) : null;

    /// <summary>The digital design where there is one, else the analog.</summary>
    public IDesign Primary => Digital ?? (IDesign)Analog;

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

    /// <summary>How a design, or a realisation of it, sits in the mask; null without a mask.</summary>
    public MaskFit? Fit(IDesign design, ILinearFilter? realised = null) =>
        Mask?.Measure(hertz => (realised ?? design).At(hertz).MagnitudeDb - design.GainDb, design.Grid);

    /// <summary>The design itself, unless the specification's own <c>order</c> is too low for its mask.</summary>
    public IDesign RequireMask(IDesign design)
    {
        if (sizing is MaskSizing { Order: { } order } given && Fit(design) is { IsMet: false } fit)
        {
            if (family.OnlyOrder is not null)
            {
                throw new CannotMeetException("characteristic", $"this filter does not meet the mask: {fit}. Relax the mask, or give a steeper polynomial.");
            }

            int least = new FilterDesign(family, band, given with { Order = null }, design is DigitalDesign ? sampleRate : null, gainDb)
                .Primary.Prototype.Characteristic.Order;
            throw new CannotMeetException("order", Invariant($"order {order} does not meet the mask: {fit}. Use order {least}, or leave the order out."));
        }

        return design;
    }
}
