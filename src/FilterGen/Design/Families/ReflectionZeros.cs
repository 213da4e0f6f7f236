using System.Numerics;
using FilterGen.Numerics;

namespace FilterGen.Design.Families;

/// <summary>Factors a polynomial N in x = w^2 that should be |f(jw)|^2, and finds out if it goes negative.</summary>
internal static class ReflectionZeros
{
    // Adding this much of N(1) splits a repeated root, which the iteration would approach slowly, and changes no response.
    private const double Lift = 1e-30;

    // Coefficients rounded to seven digits can push a double root this far, relative to their terms, below the axis.
    private const double Rounding = 1e-7;
    private const double DeepestDip = 1e-4;

    /// <summary>See <see cref="Numerator.Zeros"/>.</summary>
    /// <param name="numerator">N, with a leading coefficient other than zero.</param>
    /// <param name="negative">The refusal, given where N is negative, such as "at w = 0.5".</param>
    public static IEnumerable<Complex> Of(BigPolynomial numerator, Func<string, CannotMeetException> negative)
    {
        var rest = new BigPolynomial(numerator.Coefficients.SkipWhile(c => c.Sign == 0));
        if (rest[0].Sign < 0 || rest.Leading.Sign < 0)
        {
            throw negative(rest[0].Sign < 0 ? "near w = 0" : "at high frequencies");
        }

        BigReal edge = rest.At(1).Abs();
        ILookup<bool, Complex> byAxis = (rest + new BigPolynomial([edge * Lift])).Roots().ToLookup(x => x.Real > 0 && Math.Abs(x.Imaginary) < 1e-9 * x.Real);
        var sizes = new BigPolynomial(numerator.Coefficients.Select(c => c.Abs()));
        Complex Touching(double[] pair)
        {
            double x = pair.Average();
            BigReal dip = -numerator.At(x);
            return pair.Length == 2 && (dip - (sizes.At(x) * Rounding)).Sign <= 0 && (dip - (edge * DeepestDip)).Sign <= 0
                ? new Complex(0, Math.Sqrt(x))
                : throw negative($"at w = {Quantity.Rounded(Math.Sqrt(x))}");
        }

        return
        [
            .. Enumerable.Repeat(Complex.Zero, numerator.Degree - rest.Degree),
            .. byAxis[true].Select(x => x.Real).Order().Chunk(2).Select(Touching),
            .. Roots.FromSquared(byAxis[false]),
        ];
    }
}
