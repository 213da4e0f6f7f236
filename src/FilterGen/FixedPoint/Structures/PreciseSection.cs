using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// A <see cref="Section"/> with the digits that doubles would lose, where its coefficients are products of a
/// datapath's.
/// </summary>
internal readonly record struct PreciseSection(
    DoubleDouble B0,
    DoubleDouble B1,
    DoubleDouble B2,
    DoubleDouble A1,
    DoubleDouble A2
)
{
    /// <summary>The nearest section of doubles. Adding zero turns a negative zero into a plain one.</summary>
    public Section Nearest => new(B0.High, B1.High, B2.High, A1.High + 0.0, A2.High + 0.0);

    /// <summary>What <see cref="Nearest"/> leaves out of the numerator and of the denominator, in all.</summary>
    public (double Numerator, double Denominator) Lost =>
        (Math.Abs(B0.Low) + Math.Abs(B1.Low) + Math.Abs(B2.Low), Math.Abs(A1.Low) + Math.Abs(A2.Low));

    /// <summary>A first-order all-pass, whose numerator is its denominator reversed.</summary>
    public static PreciseSection Allpass(DoubleDouble a1) => new(B0: a1, B1: 1, B2: 0, a1, A2: 0);

    /// <summary>A second-order all-pass, whose numerator is its denominator reversed.</summary>
    public static PreciseSection Allpass(DoubleDouble a1, DoubleDouble a2) => new(B0: a2, B1: a1, B2: 1, a1, a2);

    public PreciseSection Scaled(double gain) => this with { B0 = B0 * gain, B1 = B1 * gain, B2 = B2 * gain };
}
