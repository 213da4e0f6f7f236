using System.Numerics;

namespace FilterGen.Numerics;

/// <summary>
/// Constant plus the sum of Residue / (s - Pole). A pole above the real axis stands for its pair, with the conjugate
/// residue.
/// </summary>
internal sealed record PartialFractions(double Constant, ImmutableArray<(Complex Pole, Complex Residue)> Terms)
{
    public Complex At(Complex s) =>
        Terms.Aggregate((Complex)Constant, (sum, term) =>
            sum
            + (term.Residue / (s - term.Pole))
            + (term.Pole.Imaginary == 0 ? 0 : Complex.Conjugate(term.Residue) / (s - Complex.Conjugate(term.Pole)))
        );

    /// <summary>Over the product of all s - pole. The terms can cancel by many digits, hence the precision.</summary>
    public BigPolynomial Numerator(int bits)
    {
        BigPolynomial Of(params double[] coefficients) => new(coefficients.Select(value => new BigReal(value, bits)));
        (BigPolynomial top, BigPolynomial bottom) = (Of(Constant), Of(1));
        foreach ((Complex pole, Complex residue) in Terms)
        {
            BigPolynomial shifted = Of(-pole.Real, 1),
                height = Of(pole.Imaginary);
            (BigPolynomial above, BigPolynomial below) =
                pole.Imaginary == 0
                    ? (Of(residue.Real), shifted)
                    : (
                        (shifted * Of(2 * residue.Real)) - (height * Of(2 * residue.Imaginary)),
                        (shifted * shifted) + (height * height)
                    );
            (top, bottom) = ((top * below) + (bottom * above), bottom * below);
        }

        return top;
    }
}
