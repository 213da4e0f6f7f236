using System.Numerics;

namespace FilterGen.Numerics;

/// <summary>
/// Constant plus the sum of Residue / (s - Pole). A pole above the real axis stands for its pair, with the conjugate
/// residue.
/// </summary>
internal sealed record PartialFractions(double Constant, ImmutableArray<(Complex Pole, Complex Residue)> Terms)
{
    public Complex At(Complex s)
    {
        Complex sum = Constant;
        foreach ((Complex pole, Complex residue) in Terms)
        {
            sum += residue / (s - pole);
            if (pole.Imaginary != 0)
            {
                sum += Complex.Conjugate(residue) / (s - Complex.Conjugate(pole));
            }
        }

        return sum;
    }

    /// <summary>
    /// The numerator over the product of every (s - pole). It needs extended precision because the terms can cancel by
    /// many digits.
    /// </summary>
    public BigPolynomial Numerator(int bits)
    {
        BigPolynomial numerator = Polynomial(bits, Constant);
        BigPolynomial denominator = Polynomial(bits, 1);
        foreach ((Complex pole, Complex residue) in Terms)
        {
            (BigPolynomial termNumerator, BigPolynomial termDenominator) = AsRealFraction(pole, residue, bits);
            numerator = (numerator * termDenominator) + (denominator * termNumerator);
            denominator *= termDenominator;
        }

        return numerator;
    }

    /// <summary>One term, together with its conjugate if it has one, as a ratio of real polynomials.</summary>
    private static (BigPolynomial Numerator, BigPolynomial Denominator) AsRealFraction(
        Complex pole,
        Complex residue,
        int bits
    )
    {
        BigPolynomial shifted = Polynomial(bits, -pole.Real, 1);
        if (pole.Imaginary == 0)
        {
            return (Polynomial(bits, residue.Real), shifted);
        }

        // With the pole a + jb and the residue c + jd, the pair is (2c (s - a) - 2d b) / ((s - a)^2 + b^2).
        BigPolynomial b = Polynomial(bits, pole.Imaginary);
        BigPolynomial twiceC = Polynomial(bits, 2 * residue.Real);
        BigPolynomial twiceD = Polynomial(bits, 2 * residue.Imaginary);
        return ((shifted * twiceC) - (b * twiceD), (shifted * shifted) + (b * b));
    }

    private static BigPolynomial Polynomial(int bits, params double[] coefficients) =>
        new(coefficients.Select(value => new BigReal(value, bits)));
}
