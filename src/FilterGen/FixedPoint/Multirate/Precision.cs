namespace FilterGen.FixedPoint.Multirate;

/// <summary>What is asked of a kernel's output.</summary>
/// <param name="FractionBits">The most that are of use; see <see cref="RateKernels.RateSignal.FractionBits"/>.</param>
/// <param name="MaxBits">Fraction bits are given up to keep it this narrow.</param>
/// <param name="IsLean">Whether the words inside the kernel are to be as narrow as they can, too.</param>
internal readonly record struct Precision(int FractionBits, int MaxBits, bool IsLean)
{
    public const double UsualNoiseLsb = 0.6;

    /// <summary>
    /// Fraction bits are added to make it this wide, where a later cut would let it round to nothing.
    /// </summary>
    public int MinBits { get; init; }

    /// <summary>The most noise that a kernel of many roundings may make, in LSB of its output.</summary>
    public double MaxNoiseLsb { get; init; } = UsualNoiseLsb;
}
