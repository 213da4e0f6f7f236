using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Kernels;

/// <summary>An integer inside a kernel, with what is proved of it.</summary>
/// <param name="Name">Its identifier in generated code; null for a part of an expression.</param>
/// <param name="Range">All the values that it can take.</param>
/// <param name="SignalPeak">Its greatest magnitude, rounding errors apart.</param>
internal sealed record ProvedValue(string? Name, ValueRange Range, double SignalPeak)
{
    public static ProvedValue Of(GraphInput signal) => new(signal.Name, signal.Range, signal.SignalPeak);
}
