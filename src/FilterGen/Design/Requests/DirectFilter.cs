using FilterGen.Design.Digital;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Requests;

/// <summary>A filter that is given or designed directly as digital coefficients, and so has no analog form.</summary>
internal abstract class DirectFilter(double sampleRate, double gainDb) : FilterDesign
{
    private DirectDesign? _design;

    public sealed override double? SampleRate => sampleRate;

    public sealed override DirectDesign Digital => _design ??= Design(sampleRate, gainDb);

    public sealed override DirectDesign Primary => Digital;

    /// <summary>The headline up to the sample rate.</summary>
    protected abstract string Title { get; }

    public override string Headline(IDesign design) => DesignText.Headline(Title, sampleRate, gainDb);

    protected abstract DirectDesign Design(double sampleRate, double gainDb);
}
