using FilterGen.Design.Digital;

namespace FilterGen.Design.Fractional;

/// <summary>The taps or the fit of an <see cref="IrrationalFilter"/>, with what they stand for.</summary>
internal sealed class ApproximatedDesign(DirectDesign design, Approximation approximation, SampledAnalysis analysis)
    : DirectDesign(design)
{
    public Approximation Approximation => approximation;

    /// <summary>The exact response that it approximates, and what is known of that.</summary>
    public SampledAnalysis Analysis => analysis;

    public override DirectDesign Undelayed => new ApproximatedDesign(base.Undelayed, approximation, analysis);
}
