using FilterGen.Design.Digital;

namespace FilterGen.Design.Resamplers;

/// <summary>
/// The place of a step in a <see cref="RatePlan"/>. Its inner side faces the plan's core. What lies within a stopband
/// edge of a multiple of the rate on that side is an alias or an image of what the inner steps pass.
/// </summary>
/// <param name="Kind">Its filter.</param>
/// <param name="Rate">Its factors.</param>
/// <param name="InnerRate">The sample rate on its inner side.</param>
/// <param name="Factor">The ratio of its filter's rate to that, which is one of its factors; at least 2.</param>
internal readonly record struct StepShape(StepKind Kind, RateChange Rate, double InnerRate, int Factor)
{
    public double FilterRate => InnerRate * Factor;

    /// <summary>The sample rate on its outer side.</summary>
    public double OuterRate => FilterRate * Factor / ((double)Rate.Up * Rate.Down);

    public bool IsHalfBand => Kind == StepKind.Nyquist && Factor == 2;
}
