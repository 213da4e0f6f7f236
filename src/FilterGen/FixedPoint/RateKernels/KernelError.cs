namespace FilterGen.FixedPoint.RateKernels;

/// <summary>How far a kernel's output is from its linear filter's, in LSB of that output.</summary>
/// <param name="Bound">The most, for every input.</param>
/// <param name="Mean">The predicted offset on a busy signal.</param>
/// <param name="Variance">The predicted variance on a busy signal.</param>
internal readonly record struct KernelError(double Bound, double Mean, double Variance);
