using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.RateKernels;

/// <summary>The integers that enter or leave a <see cref="RateKernel"/>.</summary>
/// <param name="SampleRate">In hertz.</param>
/// <param name="Range">The values that they can take, for every input of the chain.</param>
/// <param name="FractionBits">Each stands for its value over 2 to this power, in LSB of the chain's output.</param>
internal sealed record RateSignal(double SampleRate, ValueRange Range, int FractionBits)
{
    /// <summary>The width of an input that is a PDM stream, whose samples are 1 and -1.</summary>
    public const int PdmBits = 1;

    /// <summary>A chain's input. Its full scale is the output's.</summary>
    public static RateSignal Input(double sampleRate, int inputBits, int outputBits) =>
        new(sampleRate, inputBits == PdmBits ? new(-1, 1) : ValueRange.OfBits(inputBits), inputBits - outputBits);

    /// <summary>What a kernel makes of this signal, by rounding an exact result to nearest.</summary>
    /// <param name="rate">The kernel's change of rate.</param>
    /// <param name="exact">The range of that result.</param>
    /// <param name="gainBits">How many more fraction bits the result has than this signal.</param>
    /// <param name="shift">How many of them the rounding drops.</param>
    public RateSignal Next(RateChange rate, ValueRange exact, int gainBits, int shift) =>
        new(SampleRate * rate.Up / rate.Down, Rounding.Apply(exact, shift), FractionBits + gainBits - shift);
}
