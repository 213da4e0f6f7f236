namespace FilterGen.FixedPoint.RateKernels;

/// <summary>How far a kernel's output is from its linear filter's, in LSB of that output.</summary>
/// <param name="Bound">The most, for every input.</param>
/// <param name="Mean">The predicted offset on a busy signal.</param>
/// <param name="Variance">The predicted variance on a busy signal.</param>
internal readonly record struct KernelError(double Bound, double Mean, double Variance)
{
    /// <summary>The sum of two independent errors.</summary>
    public static KernelError operator +(KernelError a, KernelError b) =>
        new(a.Bound + b.Bound, a.Mean + b.Mean, a.Variance + b.Variance);

    /// <summary>The error of phases that take turns. Offsets that differ are tones, and add variance.</summary>
    public static KernelError InTurn(IReadOnlyList<KernelError> phases)
    {
        double mean = phases.Average(phase => phase.Mean);
        double variance = phases.Average(phase => phase.Variance + Math.Pow(phase.Mean - mean, 2));
        return new(phases.Max(phase => phase.Bound), mean, variance);
    }
}
