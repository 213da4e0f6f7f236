namespace FilterGen.Export.Cmsis;

/// <summary>What a simulation shows of a kernel that runs a table.</summary>
/// <param name="Ringing">How long the filter takes to forget its input.</param>
/// <param name="Gain">How far any input can drive the words that the kernel stores.</param>
/// <param name="Error">The error of the kernel's arithmetic.</param>
/// <param name="LimitCycle">The worst output long after the input has stopped; null for an FIR filter.</param>
internal sealed record KernelBehaviour(Ringing Ringing, WorstCaseGain Gain, KernelError Error, LimitCycle? LimitCycle);

/// <summary>How a kernel's output differs from the exact filter with the same coefficients, in LSB.</summary>
/// <param name="Noise">The rms about the mean.</param>
/// <param name="Offset">The mean.</param>
/// <param name="Largest">The greatest magnitude.</param>
internal readonly record struct KernelError(double Noise, double Offset, double Largest)
{
    /// <summary>The rms about zero.</summary>
    public double Total => double.Hypot(Noise, Offset);
}

/// <summary>
/// The range, in whole LSB, that a kernel's output stays in with no input. Both ends are 0 if the output dies away.
/// </summary>
internal readonly record struct LimitCycle(double Low, double High)
{
    public double Peak => Math.Max(-Low, High);
}
