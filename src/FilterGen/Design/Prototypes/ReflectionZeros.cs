using System.Numerics;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Prototypes;

/// <summary>Factors a polynomial N in x = w^2 that should be |f(jw)|^2, and finds out if it goes negative.</summary>
internal static class ReflectionZeros
{
    // Adding this much of N(1) splits a repeated root, which the iteration would approach slowly, and changes no
    // response.
    private const double Lift = 1e-30;

    // Coefficients rounded to seven digits can push a double root this far, relative to their terms, below the axis.
    private const double Rounding = 1e-7;
    private const double DeepestDip = 1e-4;

    // Roots nearer than this to each other, or to the axis, are on it.
    private const double Apart = 1e-9;

    /// <summary>See <see cref="Numerator.Zeros"/>.</summary>
    /// <param name="numerator">N, with a leading coefficient other than zero.</param>
    /// <param name="negative">The refusal, given where N is negative, such as "at w = 0.5".</param>
    public static IEnumerable<Complex> Of(BigPolynomial numerator, Func<string, CannotMeetException> negative) =>
        TryFind(numerator, estimates: null, out string whereNegative) ?? throw negative(whereNegative);

    /// <summary>The zeros, or null if N is negative somewhere.</summary>
    /// <param name="numerator">N, with a leading coefficient other than zero.</param>
    /// <param name="estimates">Of the roots in x, the smallest first, if any are known.</param>
    /// <param name="whereNegative">Such as "at w = 0.5"; empty if there are zeros.</param>
    public static IEnumerable<Complex>? TryFind(
        BigPolynomial numerator,
        IEnumerable<Complex>? estimates,
        out string whereNegative
    )
    {
        whereNegative = "";
        var rest = new BigPolynomial(numerator.Coefficients.SkipWhile(c => c.Sign == 0));
        if (rest[0].Sign < 0 || rest.Leading.Sign < 0)
        {
            whereNegative = rest[0].Sign < 0 ? "near w = 0" : "at high frequencies";
            return null;
        }

        BigReal edge = rest.At(1).Abs();
        var sizes = new BigPolynomial(numerator.Coefficients.Select(c => c.Abs()));
        for (BigPolynomial lifted = rest + new BigPolynomial([edge * Lift]); ; )
        {
            ILookup<bool, Complex> byAxis = (
                estimates is null ? lifted.Roots() : lifted.Roots(estimates.TakeLast(lifted.Degree))
            ).ToLookup(x => x.Real > 0 && Math.Abs(x.Imaginary) < Apart * x.Real);
            double[][] pairs = [.. byAxis[true].Select(x => x.Real).Order().Chunk(2)];
            if (
                pairs.FirstOrDefault(pair => pair.Length < 2 || pair[1] - pair[0] > Apart * pair[0]) is not { } crossing
            )
            {
                return
                [
                    .. Enumerable.Repeat(Complex.Zero, numerator.Degree - rest.Degree),
                    .. pairs.Select(pair => new Complex(0, Math.Sqrt(pair.Average()))),
                    .. Roots.FromSquared(byAxis[false]),
                ];
            }

            // Raising N by a dip that rounding explains changes it less than moving the two roots together would.
            (double at, double depth) = Search.Peak(x => -(lifted.At(x) / edge).ToDouble(), crossing[0], crossing[^1]);
            BigReal dip = -numerator.At(at);
            if (
                crossing.Length < 2
                || !(depth > 0)
                || (dip - (sizes.At(at) * Rounding)).Sign > 0
                || (dip - (edge * DeepestDip)).Sign > 0
            )
            {
                whereNegative = $"at w = {Quantity.Rounded(Math.Sqrt(at))}";
                return null;
            }

            lifted += new BigPolynomial([edge * (1.001 * depth)]);
        }
    }
}
