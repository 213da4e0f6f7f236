using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Requests;

/// <summary>
/// The filter that a [filter] table asks for, as plain data. It holds no design: the methods that design it return a
/// new value each time, and those that describe a design are given one.
/// </summary>
/// <param name="SampleRate">In hertz; null for a filter that is only analog.</param>
/// <param name="GainDb">The nominal gain of the digital filter.</param>
internal abstract record FilterRequest(double? SampleRate, double GainDb)
{
    /// <summary>The limit on the gain that a specification gives one filter, either way.</summary>
    public const double MaxGainDb = 120;

    /// <summary>The family, as a specification spells it.</summary>
    public abstract string FamilyKey { get; }

    /// <summary>The band, as a specification spells it; null where nothing says which band the filter passes.</summary>
    public abstract string? BandKey { get; }

    public abstract Mask? Mask { get; }

    /// <summary>Whether its <see cref="Envelope"/> is the specification's own, so that no tolerance applies.</summary>
    public virtual bool StatesLimits => false;

    /// <summary>Whether <see cref="DesignAnalog"/> gives a design, so that a circuit can be built.</summary>
    public virtual bool HasAnalogForm => false;

    /// <summary>Whether it is a whole chain in which the sample rate changes.</summary>
    public virtual bool IsMultirate => false;

    /// <summary>Whether the digital filter is a list of taps, and not recursive.</summary>
    public virtual bool IsFir => false;

    /// <summary>Whether the digital filter has sections, whose structure a target may choose.</summary>
    public virtual bool HasSections => !IsFir;

    /// <summary>What a digital filter needs besides a sample rate, and this request lacks; null if nothing.</summary>
    public virtual CannotMeetException? DigitalObstacle => null;

    /// <summary>The primary design: the digital one where there is a sample rate, else the analog one.</summary>
    public abstract IDesign Design();

    /// <summary>The coefficients that digital targets build. The request must have a sample rate.</summary>
    /// <param name="primary">The result of <see cref="Design"/>. For most filters it is the answer already.</param>
    public virtual DigitalDesign ToDigital(IDesign primary) => (DigitalDesign)primary;

    /// <summary>The analog design; null for a filter that is only digital.</summary>
    public virtual IDesign? DesignAnalog() => null;

    /// <summary>
    /// Other digital designs for the mask: of the same order with its margin spent otherwise, or with a few more taps.
    /// Each is made only when the sequence reaches it.
    /// </summary>
    public virtual IEnumerable<AlternativeDesign> DesignAlternatives(DigitalDesign design) => [];

    /// <summary>
    /// FIR designs for the same limits in which many taps are exactly zero: the shortest, then some with more margin.
    /// Each is made only when the sequence reaches it.
    /// </summary>
    public virtual IEnumerable<AlternativeDesign> DesignSparseAlternatives(DigitalDesign design) => [];

    /// <summary>
    /// A design's title in terminals, reports and generated files, such as "Elliptic low-pass, order 7, sampled at
    /// 48 kHz".
    /// </summary>
    public abstract string Headline(IDesign design);

    /// <summary>The lines that describe a design under its headline.</summary>
    public abstract IEnumerable<Fact> Facts(IDesign design);

    /// <summary>
    /// The facts of a filter with rounded coefficients. Each edge, gain and loss is that filter's own.
    /// </summary>
    /// <param name="design">What it was rounded from.</param>
    /// <param name="built">See <see cref="DigitalDesign.AsBuilt"/>.</param>
    public virtual IEnumerable<Fact> FactsAsBuilt(DigitalDesign design, DirectDesign built) => Facts(built);

    /// <summary>
    /// For a filter with limits of its own but no <see cref="Mask"/>, the gains that its rounded forms must keep. It is
    /// null for any other.
    /// </summary>
    /// <param name="design">The design that is rounded.</param>
    /// <param name="toleranceDb">How far the target lets the gain move where the filter sets no limit.</param>
    /// <param name="floorDb">How far under the peak the target lets it rise to there.</param>
    public virtual GainEnvelope? Envelope(DigitalDesign design, double toleranceDb, double floorDb) => null;

    /// <summary>How a design, or a realisation of it, sits in the mask; null without a mask.</summary>
    public MaskFit? Fit(IDesign design, ILinearFilter? realised = null) =>
        Mask?.Measure(hertz => (realised ?? design).At(hertz).MagnitudeDb - design.GainDb, design.Grid);

    /// <summary>The mask, with each limit that a filter breaks moved to where the filter just keeps it.</summary>
    public Mask? MaskKeptBy(IDesign built)
    {
        if (Fit(built) is not { IsMet: false } fit)
        {
            return Mask;
        }

        return fit.Mask with
        {
            RippleDb = Math.Max(fit.Mask.RippleDb, fit.RippleDb),
            AttenuationDb = Math.Min(fit.Mask.AttenuationDb, fit.AttenuationDb),
        };
    }

    /// <summary>
    /// Refuses a design that misses its mask, which only the specification's own size or coefficients can cause.
    /// </summary>
    public virtual void RequireMask(IDesign design) { }

    /// <summary>
    /// The key to change and the change, for a design so near its mask that no rounded coefficients keep it.
    /// </summary>
    public abstract (string Key, string Remedy) MoreMargin(DigitalDesign design);

    /// <summary>The refusal of such a design.</summary>
    public virtual CannotMeetException LittleMargin(DigitalDesign design, string cause)
    {
        (string key, string remedy) = MoreMargin(design);
        return new(key, cause, remedy);
    }
}
