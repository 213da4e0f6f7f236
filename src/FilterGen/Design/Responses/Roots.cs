using System.Numerics;

namespace FilterGen.Design.Responses;

/// <summary>
/// The roots of a real polynomial are kept as each real root, with an imaginary part of exactly zero, and the upper
/// root of each conjugate pair. Rounding can then never split a pair.
/// </summary>
internal static class Roots
{
    // A computed root whose imaginary part is less than this share of its real part is real.
    private const double RealTolerance = 1e-9;

    public static bool IsReal(this Complex root) => root.Imaginary == 0;

    /// <summary>The number of roots, with both of each conjugate pair.</summary>
    public static int Count(IEnumerable<Complex> roots) => roots.Sum(root => root.IsReal() ? 1 : 2);

    public static IEnumerable<Complex> WithConjugates(IEnumerable<Complex> roots) =>
        roots.SelectMany<Complex, Complex>(root => root.IsReal() ? [root] : [root, Complex.Conjugate(root)]);

    /// <summary>The inverse of <see cref="WithConjugates"/>, for roots that were computed one by one.</summary>
    public static IEnumerable<Complex> WithoutConjugates(IEnumerable<Complex> roots) =>
        roots
            .Select(root => Math.Abs(root.Imaginary) < RealTolerance * Math.Abs(root.Real) ? root.Real : root)
            .Where(root => root.Imaginary >= 0);

    /// <summary>Every root s as a value of x = w^2 = -s^2.</summary>
    public static IEnumerable<Complex> Squared(IEnumerable<Complex> roots) =>
        WithConjugates(roots).Select(root => -root * root);

    /// <summary>The inverse of <see cref="Squared"/> for the left half plane. No x may be real and positive.</summary>
    public static IEnumerable<Complex> FromSquared(IEnumerable<Complex> squares) =>
        WithoutConjugates(squares.Select(x => -Complex.Sqrt(-x)));

    /// <summary>The quality factor of a root in the s plane; one half for a real one.</summary>
    public static double Q(Complex root) => root.Magnitude / (-2 * root.Real);

    /// <summary>Whichever of a root and its conjugate has no negative imaginary part.</summary>
    public static Complex Upper(Complex root) => new(root.Real, Math.Abs(root.Imaginary));
}
