using FilterGen.Design.Rates;
using FilterGen.Design.Resamplers;

namespace FilterGen.FixedPoint.Multirate;

/// <summary>
/// Stand-ins for a plan's steps, so that a target can price it before it is designed. They have about the size, the
/// zeros and the word lengths of the real ones, and do not meet the mask.
/// </summary>
internal static class PlanSketch
{
    // Rounding may take about this share of a stopband's limit, as an rms error.
    private const double RoundingShare = 0.6;

    private const int MinFractionBits = 8;
    private const int MaxFractionBits = 30;
    private const double DbPerBit = 6;

    /// <summary>From the core outwards.</summary>
    public static ImmutableArray<RoundedStep> Of(RatePlan plan) =>
        [.. Enumerable.Range(0, plan.Steps.Length).Select(index => OfStep(plan, index))];

    private static RoundedStep OfStep(RatePlan plan, int index)
    {
        StepShape shape = plan.Steps[index];
        int size = (int)Math.Ceiling(StepSizes.Estimate(plan, index));
        double attenuationDb = plan.AttenuationDb(index);
        return shape.Kind switch
        {
            StepKind.Cic => new CicStep(shape.Rate, plan.Cic!),
            StepKind.Allpass => new AllpassStep(
                shape.Rate,
                new HalfBandAllpass([.. Enumerable.Range(1, size).Select(k => k / (size + 0.5))], 1, shape.FilterRate),
                Math.Clamp((int)(attenuationDb / DbPerBit) + 2, MinFractionBits, MaxFractionBits)
            ),
            _ => OfTaps(shape, shape.Kind == StepKind.Nyquist ? size | 1 : size, attenuationDb),
        };
    }

    /// <summary>A sinc under a Hamming window.</summary>
    private static TapStep OfTaps(StepShape shape, int length, double attenuationDb)
    {
        double maxError = RoundingShare * shape.Rate.Up * Math.Pow(10, -attenuationDb / 20);
        int bits = Math.Clamp(Math.ILogB(Math.Sqrt(length / 12.0) / maxError) + 1, MinFractionBits, MaxFractionBits);

        // Only a Nyquist filter has its cutoff at just half the inner rate.
        double bandwidth = (shape.Kind == StepKind.Nyquist ? 1 : 0.97) / shape.Factor;
        long Code(int k)
        {
            double lag = Math.Abs(k - ((length - 1) / 2.0));
            if (shape.Kind == StepKind.Nyquist && lag > 0 && lag % shape.Factor == 0)
            {
                return 0;
            }

            double sinc = lag == 0 ? bandwidth : double.SinPi(bandwidth * lag) / (Math.PI * lag);
            double window = 0.54 + (0.46 * double.CosPi(2 * lag / length));
            long code = (long)Math.Round(Math.ScaleB(shape.Rate.Up * sinc * window, bits));
            return code == 0 ? 1 : code;
        }

        return new(shape.Rate, shape.FilterRate, [.. Enumerable.Range(0, length).Select(Code)], bits);
    }
}
