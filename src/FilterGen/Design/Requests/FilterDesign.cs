using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Requests;

/// <summary>A line of a design's description, such as its passband.</summary>
internal readonly record struct Fact(string Label, string Text)
{
    /// <summary>As fixed-width text.</summary>
    public override string ToString() => $"  {Label + ':', -19}{Text}";
}

/// <summary>The filter that a specification asks for. Each of its designs is made only when it is needed.</summary>
internal abstract class FilterDesign
{
    /// <summary>As a specification spells it.</summary>
    public abstract string FamilyKey { get; }

    /// <summary>As a specification spells it; null where nothing says which band the filter passes.</summary>
    public abstract string? BandKey { get; }

    public abstract double? SampleRate { get; }

    public abstract Mask? Mask { get; }

    /// <summary>Null without a sample rate.</summary>
    public abstract DigitalDesign? Digital { get; }

    /// <summary>Null for a filter that is only digital.</summary>
    public virtual IDesign? AnalogForm => null;

    /// <summary>The digital design where there is one, else the analog.</summary>
    public abstract IDesign Primary { get; }

    /// <summary>
    /// Such as "Elliptic low-pass, order 7, sampled at 48 kHz"; the same in terminals, reports and generated files.
    /// </summary>
    public abstract string Headline(IDesign design);

    public abstract IEnumerable<Fact> Facts(IDesign design);

    /// <summary>
    /// The same facts of a filter with rounded coefficients: each edge, gain and loss is its own, not its design's.
    /// </summary>
    /// <param name="design">What it was rounded from.</param>
    /// <param name="built">See <see cref="DigitalDesign.AsBuilt"/>.</param>
    public virtual IEnumerable<Fact> FactsAsBuilt(DigitalDesign design, DirectDesign built) => Facts(built);

    /// <summary>The mask, with each limit that a filter breaks moved to where the filter just keeps it.</summary>
    public Mask? MaskKeptBy(IDesign built) =>
        Fit(built) is { IsMet: false } fit
            ? fit.Mask with
            {
                RippleDb = Math.Max(fit.Mask.RippleDb, fit.RippleDb),
                AttenuationDb = Math.Min(fit.Mask.AttenuationDb, fit.AttenuationDb),
            }
            : Mask;

    /// <summary>
    /// Refuses a design that misses its mask, which only the specification's own size or coefficients can cause.
    /// </summary>
    public abstract void RequireMask(IDesign design);

    /// <summary>
    /// The key to change and the change, for a design so near its mask that no rounded coefficients keep it.
    /// </summary>
    public abstract (string Key, string Remedy) MoreMargin();

    /// <summary>
    /// Other digital designs for the mask: of the same order with its surplus spent otherwise, or with a few more taps.
    /// Each comes with a phrase for how.
    /// </summary>
    public virtual IEnumerable<(string Phrase, DigitalDesign Design)> OtherMargins() => [];

    /// <summary>How a design, or a realisation of it, sits in the mask; null without a mask.</summary>
    public MaskFit? Fit(IDesign design, ILinearFilter? realised = null) =>
        Mask?.Measure(hertz => (realised ?? design).At(hertz).MagnitudeDb - design.GainDb, design.Grid);
}
