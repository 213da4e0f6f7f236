using FilterGen.Design.Digital;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Requests;

/// <summary>A filter that is given or designed directly as digital coefficients, and so has no analog form.</summary>
/// <param name="RateHz">The sample rate, which such a filter always has.</param>
/// <param name="GainDb">The nominal gain.</param>
internal abstract record DirectFilter(double RateHz, double GainDb) : FilterRequest(RateHz, GainDb)
{
    public abstract override DirectDesign Design();

    public override string Headline(IDesign design) =>
        DesignText.Headline(Title((DigitalDesign)design), RateHz, GainDb);

    /// <summary>The headline up to the sample rate.</summary>
    protected abstract string Title(DigitalDesign design);
}
