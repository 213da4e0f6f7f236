using FilterGen.Design.Rates;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.FixedPoint.Multirate;

/// <summary>A step whose coefficients are chosen, but not yet the widths of the signals around it.</summary>
internal abstract class RoundedStep
{
    /// <summary>The key of a refusal for words that would be too wide.</summary>
    public const string WidthKey = "sample_bits";

    /// <summary>The key of such a refusal where only a narrower input to the step would help.</summary>
    public const string InputWidthKey = "input_bits";

    // A sum has room in 64 bits for the half that rounds it.
    private const int MaxSumBits = 63;

    /// <summary>Its linear filter, or one very near to that.</summary>
    public abstract RatedFilter Linear { get; }

    /// <summary>
    /// Whether a kernel takes a search of its own, so that only one choice of widths is worth trying.
    /// </summary>
    public virtual bool IsSlowToBuild => false;

    /// <exception cref="CannotMeetException">Its words would be too wide.</exception>
    public RateKernel Build(RateSignal input, Precision precision)
    {
        RateKernel kernel = BuildWith(input, precision);
        while (kernel.Output.Range.Bits < precision.MinBits && kernel.Output.FractionBits == precision.FractionBits)
        {
            precision = precision with { FractionBits = precision.FractionBits + precision.MinBits };
            kernel = BuildWith(input, precision);
        }

        while (kernel.Output.Range.Bits > precision.MaxBits)
        {
            int excess = kernel.Output.Range.Bits - precision.MaxBits;
            kernel = BuildWith(input, precision with { FractionBits = kernel.Output.FractionBits - excess });
        }

        return kernel;
    }

    /// <summary>The refusal of samples that leave a step no room in its words.</summary>
    protected CannotMeetException TooWide(string what) =>
        new(
            WidthKey,
            $"{what} in the step \"{RateText.Describe(Linear)}\"",
            "Use narrower samples, or a step with less gain or of lower order."
        );

    /// <summary>The shift that leaves an exact result with at most the wanted fraction bits.</summary>
    protected int ShiftFor(int exactFractionBits, Precision precision)
    {
        int shift = Math.Max(exactFractionBits - precision.FractionBits, 0);
        return shift < MaxSumBits ? shift : throw TooWide(Invariant($"a sum would be shifted by {shift} bits"));
    }

    protected void RequireWidth(ValueRange sum)
    {
        if (sum.Bits > MaxSumBits)
        {
            throw TooWide(Invariant($"a sum would need {sum.Bits} bits, and {MaxSumBits} is the most,"))
                .AtKey(InputWidthKey);
        }
    }

    /// <summary>A kernel whose output has at most the wanted fraction bits, however wide that is.</summary>
    protected abstract RateKernel BuildWith(RateSignal input, Precision precision);
}
