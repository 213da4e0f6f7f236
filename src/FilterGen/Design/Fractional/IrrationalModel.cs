using FilterGen.Design.Masks;
using FilterGen.Design.Requests;

namespace FilterGen.Design.Fractional;

/// <summary>The formula of an <see cref="IrrationalFilter"/>.</summary>
internal abstract record IrrationalModel
{
    /// <summary>The family, as a specification spells it.</summary>
    public abstract string FamilyKey { get; }

    /// <summary>The band, as a specification spells it; null for a filter that has no band.</summary>
    public virtual string? BandKey => null;

    /// <summary>The headline up to the sample rate.</summary>
    public abstract string Title { get; }

    /// <summary>The unit of the response: ohm, S, or null for a ratio of like quantities.</summary>
    public virtual string? Unit => null;

    /// <summary>Whether a filter should give the response as it is, and not scaled to fit its output.</summary>
    public abstract bool IsPlainGain { get; }

    public abstract IEnumerable<Fact> Facts(double? sampleRate);

    /// <summary>The digital model, as a power series in the unit delay.</summary>
    public abstract PowerSeries Series(double sampleRate);

    /// <param name="sampled">The digital model, or null for the analog one.</param>
    public abstract Stability StabilityOf(SampledResponse? sampled);

    /// <summary>The frequencies that are worth showing.</summary>
    public abstract FrequencyRange View(double? sampleRate);

    /// <summary>The longest plain delay, in samples, that a fit over this band might take out.</summary>
    public abstract double BulkDelay(SampledResponse sampled, FrequencyRange band);
}
