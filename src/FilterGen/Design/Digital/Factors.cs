using System.Numerics;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Digital;

/// <summary>
/// A digital filter as Gain times the product of (1 - zero/z), over the product of (1 - pole/z). Roots are as
/// <see cref="Roots"/> keeps them, and a zero at <see cref="Delay"/> stands for the factor 1/z.
/// </summary>
internal sealed record Factors(double Gain, ImmutableArray<Complex> Zeros, ImmutableArray<Complex> Poles)
{
    public const int MaxDegree = 100;

    // A root that occurs m times is found to one m-th of the bits.
    private const int BitsPerRoot = 56;
    private const int MaxBits = 1536;

    // A root is real if its imaginary part is under this share of its magnitude.
    private const double RealWithin = 1e-11;

    public static Complex Delay { get; } = double.PositiveInfinity;

    public int Order => Math.Max(Roots.Count(Zeros), Roots.Count(Poles));

    public static Factors operator *(Factors a, Factors b) =>
        new(a.Gain * b.Gain, [.. a.Zeros, .. b.Zeros], [.. a.Poles, .. b.Poles]);

    /// <param name="numerator">In rising powers of 1/z, and not all zero.</param>
    /// <param name="denominator">In rising powers of 1/z, and the first is not zero.</param>
    public static Factors Of(IReadOnlyList<double> numerator, IReadOnlyList<double> denominator) =>
        new(numerator.First(value => value != 0) / denominator[0], RootsOf(numerator), RootsOf(denominator));

    /// <summary>
    /// The roots of a polynomial in rising powers of 1/z, without those at the origin, which do nothing.
    /// </summary>
    public static ImmutableArray<Complex> RootsOf(IReadOnlyList<double> coefficients)
    {
        double[] rest =
        [
            .. coefficients.SkipWhile(value => value == 0).Reverse().SkipWhile(value => value == 0).Reverse(),
        ];
        IEnumerable<Complex> roots = rest switch
        {
            [] or [_] => [],
            [double a, double b] => [-b / a],
            [double a, double b, double c] => QuadraticRoots(mean: -b / a / 2, product: c / a),
            _ => RootsOf([.. rest.Select(value => new BigReal(value, BitsFor(rest.Length)))]),
        };
        return [.. coefficients.TakeWhile(value => value == 0).Select(_ => Delay), .. roots];
    }

    /// <summary>
    /// The roots of a polynomial in rising powers of 1/z, found in extended precision. Doubles would scatter a cluster
    /// of roots, and with it the response.
    /// </summary>
    public static ImmutableArray<Complex> RootsOf(ImmutableArray<BigReal> coefficients)
    {
        static bool IsZero(BigReal value) => value.Sign == 0;

        var inZ = new BigPolynomial(coefficients.SkipWhile(IsZero).Reverse().SkipWhile(IsZero));
        return [.. coefficients.TakeWhile(IsZero).Select(_ => Delay), .. OneOfEachPair(inZ.Roots())];
    }

    /// <summary>The precision that finding so many roots may need.</summary>
    public static int BitsFor(int roots) => Math.Min(BitsPerRoot * (roots + 1), MaxBits);

    /// <summary>
    /// Sections that are paired and ordered afresh, with the gain spread among them; and the grid that shows their
    /// response.
    /// </summary>
    /// <param name="sampleRate">In hertz.</param>
    /// <param name="logScale">The logarithm of a further gain, which may be too small for a double.</param>
    public (Cascade Cascade, ImmutableArray<double> Grid) ToCascade(double sampleRate, double logScale = 0)
    {
        // A plain gain still needs a section to hold it.
        IEnumerable<Complex> Padded(ImmutableArray<Complex> roots) =>
            roots.Concat(Enumerable.Repeat(Complex.Zero, Math.Max(Order, 1) - Roots.Count(roots)));

        ImmutableArray<double> grid = FrequencyGrid.AroundDigital(Poles, Zeros, sampleRate);
        List<Section> sections = SectionArranger.Arrange(
            SectionArranger.Pair([.. Padded(Poles)], [.. Padded(Zeros)]),
            [.. grid.Select(hertz => hertz / sampleRate)]
        );

        // Pairing leaves each numerator's first coefficient at 1, so now they are the gains that arranging gave.
        double logGain = sections.Sum(section => Math.Log(section.Row.First(value => value != 0)));
        sections[^1] = sections[^1].Scaled(Math.Sign(Gain) * Math.Exp(Math.Log(Math.Abs(Gain)) + logScale - logGain));
        return (new Cascade([.. sections], sampleRate), grid);
    }

    /// <summary>The roots with a given mean and product.</summary>
    private static Complex[] QuadraticRoots(double mean, double product)
    {
        double discriminant = Math.FusedMultiplyAdd(mean, mean, -product);
        if (discriminant < 0)
        {
            return [new(mean, Math.Sqrt(-discriminant))];
        }

        // The smaller root comes from the product, since a difference would cancel.
        double larger = mean + Math.CopySign(Math.Sqrt(discriminant), mean);
        return [larger, product / larger];
    }

    /// <summary>The real roots, and the upper root of each conjugate pair.</summary>
    private static IEnumerable<Complex> OneOfEachPair(Complex[] all)
    {
        List<Complex> remaining = [.. all.OrderBy(root => root.Imaginary)];
        while (remaining.Count > 0)
        {
            // A root is one of a pair if another lies nearer to its conjugate than it does itself.
            Complex root = remaining[^1];
            Complex twin = remaining.MinBy(other => (other - Complex.Conjugate(root)).Magnitude);
            remaining.RemoveAt(remaining.Count - 1);
            if (root.Imaginary > RealWithin * root.Magnitude && twin != root)
            {
                remaining.Remove(twin);
                yield return root;
            }
            else
            {
                yield return root.Real;
            }
        }
    }
}
