using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.FixedPoint.Multirate;

/// <summary>
/// What holds of a <see cref="RateChain"/>'s output, from its kernels' own bounds. docs/proofs.md has the arguments.
/// </summary>
/// <param name="ErrorBoundLsb">The most that an output can differ from the saturated linear filter.</param>
/// <param name="NoiseLsb">The predicted rms error, offset included.</param>
internal sealed record RateProof(double ErrorBoundLsb, double NoiseLsb)
{
    /// <param name="chain">The kernels.</param>
    /// <param name="noiseGains">For each, the ratio of powers by which those after it pass white noise.</param>
    public static RateProof Of(RateChain chain, ImmutableArray<double> noiseGains)
    {
        double bound = 0;
        double offset = 0;
        double variance = 0;
        foreach ((RateKernel kernel, double noiseGain) in chain.Kernels.Zip(noiseGains))
        {
            double lsb = Math.ScaleB(1, -kernel.Output.FractionBits);
            bound = (bound * kernel.PeakGain) + (lsb * kernel.Error.Bound);
            offset = (offset * kernel.Linear.Filter.At(0).Gain.Real) + (lsb * kernel.Error.Mean);
            variance += noiseGain * lsb * lsb * kernel.Error.Variance;
        }

        // Rounding up to thousandths leaves a little for the double-precision filter that outputs are compared with.
        return new(Math.Ceiling((1000 * bound) + 0.5) / 1000, Math.Sqrt(variance + (offset * offset)));
    }
}
