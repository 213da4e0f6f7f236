using System.Numerics;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Prototypes;

/// <summary>
/// Factors a polynomial N in x = w^2 that should be |f(jw)|^2, and finds out if it goes negative. Where it does not,
/// its positive real roots are all double, and each gives a pair of zeros on the frequency axis.
/// </summary>
internal static class ReflectionZeros
{
    // Adding this much of N(1) splits a repeated root, which the iteration would approach slowly, and changes no
    // response.
    private const double Lift = 1e-30;

    // Coefficients rounded to seven digits can push a double root this far, relative to their terms, below the axis.
    private const double CoefficientRounding = 1e-7;

    // A dip deeper than this share of N(1) is never taken for rounding.
    private const double MaxDip = 1e-4;

    // Roots that are relatively nearer than this to each other are one double root, and this near the axis are on it.
    private const double RootTolerance = 1e-9;

    /// <summary>The zeros, as <see cref="Numerator.FindZeros"/> holds them.</summary>
    /// <param name="numerator">N, with a leading coefficient other than zero.</param>
    /// <param name="refusal">Makes the refusal from the words for where N is negative, such as "at w = 0.5".</param>
    public static IEnumerable<Complex> Find(BigPolynomial numerator, Func<string, CannotMeetException> refusal) =>
        TryFind(numerator, estimates: null, out string whereNegative) ?? throw refusal(whereNegative);

    /// <summary>The zeros, or null if N is negative somewhere.</summary>
    /// <param name="numerator">N, with a leading coefficient other than zero.</param>
    /// <param name="estimates">Estimates of the roots in x, the smallest first, if any are known.</param>
    /// <param name="whereNegative">Words such as "at w = 0.5"; empty if there are zeros.</param>
    public static IEnumerable<Complex>? TryFind(
        BigPolynomial numerator,
        IEnumerable<Complex>? estimates,
        out string whereNegative
    )
    {
        whereNegative = "";
        var deflated = new BigPolynomial(numerator.Coefficients.SkipWhile(c => c.Sign == 0));
        int zerosAtOrigin = numerator.Degree - deflated.Degree;
        if (deflated[0].Sign < 0 || deflated.Leading.Sign < 0)
        {
            whereNegative = deflated[0].Sign < 0 ? "near w = 0" : "at high frequencies";
            return null;
        }

        BigReal atEdge = deflated.At(1).Abs();
        BigPolynomial lifted = deflated + new BigPolynomial([atEdge * Lift]);
        while (true)
        {
            (double[][] pairsOnAxis, IEnumerable<Complex> offAxis) = FindRoots(lifted, estimates);
            if (pairsOnAxis.FirstOrDefault(ChangesSign) is not { } crossings)
            {
                return
                [
                    .. Enumerable.Repeat(Complex.Zero, zerosAtOrigin),
                    .. pairsOnAxis.Select(pair => new Complex(0, Math.Sqrt(pair.Average()))),
                    .. Roots.FromSquared(offAxis),
                ];
            }

            (double x, double depth) = ScalarSearch.Peak(
                at => -(lifted.At(at) / atEdge).ToDouble(),
                crossings[0],
                crossings[^1]
            );
            bool isDip = crossings.Length == 2 && depth > 0;
            if (!isDip || !IsExplainedByRounding(numerator, x, atEdge))
            {
                whereNegative = $"at w = {Quantity.Rounded(Math.Sqrt(x))}";
                return null;
            }

            // Raising N by a dip that rounding explains changes it less than moving the two roots together would.
            lifted += new BigPolynomial([atEdge * (1.001 * depth)]);
        }
    }

    /// <summary>The positive real roots, ascending and two by two, and all the other roots.</summary>
    private static (double[][] PairsOnAxis, IEnumerable<Complex> OffAxis) FindRoots(
        BigPolynomial polynomial,
        IEnumerable<Complex>? estimates
    )
    {
        IEnumerable<Complex> roots = estimates is null
            ? polynomial.Roots()
            : polynomial.Roots(estimates.TakeLast(polynomial.Degree));
        ILookup<bool, Complex> byIsOnAxis = roots.ToLookup(IsPositiveReal);
        return ([.. byIsOnAxis[true].Select(x => x.Real).Order().Chunk(2)], byIsOnAxis[false]);
    }

    private static bool IsPositiveReal(Complex x) => x.Real > 0 && Math.Abs(x.Imaginary) < RootTolerance * x.Real;

    /// <summary>Whether N changes sign at a pair of neighbouring roots, or at a last root without a partner.</summary>
    private static bool ChangesSign(double[] pair) => pair.Length < 2 || pair[1] - pair[0] > RootTolerance * pair[0];

    private static bool IsExplainedByRounding(BigPolynomial numerator, double x, BigReal atEdge)
    {
        BigReal dip = -numerator.At(x);
        BigReal sizeOfTerms = new BigPolynomial(numerator.Coefficients.Select(c => c.Abs())).At(x);
        return (dip - (sizeOfTerms * CoefficientRounding)).Sign <= 0 && (dip - (atEdge * MaxDip)).Sign <= 0;
    }
}
