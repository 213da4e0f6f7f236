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

    public static Complex Delay { get; } = double.PositiveInfinity;

    public int Order => Math.Max(Count(Zeros), Count(Poles));

    public static Factors operator *(Factors a, Factors b) =>
        new(a.Gain * b.Gain, [.. a.Zeros, .. b.Zeros], [.. a.Poles, .. b.Poles]);

    /// <param name="numerator">In rising powers of 1/z, and not all zero.</param>
    /// <param name="denominator">The same, and the first is not zero.</param>
    public static Factors Of(IReadOnlyList<double> numerator, IReadOnlyList<double> denominator) =>
        new(numerator.First(value => value != 0) / denominator[0], RootsOf(numerator), RootsOf(denominator));

    /// <summary>Of a polynomial in rising powers of 1/z, without those at the origin, which do nothing.</summary>
    public static ImmutableArray<Complex> RootsOf(IReadOnlyList<double> coefficients)
    {
        double[] rest =
        [
            .. coefficients.SkipWhile(value => value == 0).Reverse().SkipWhile(value => value == 0).Reverse(),
        ];
        IEnumerable<Complex> roots = rest switch
        {
            [] or [_] => [],
            [var a, var b] => [-b / a],
            [var a, var b, var c] => Quadratic(-b / a / 2, c / a),
            _ => RootsOf([.. rest.Select(value => new BigReal(value, BitsFor(rest.Length)))]),
        };
        return [.. coefficients.TakeWhile(value => value == 0).Select(_ => Delay), .. roots];
    }

    /// <summary>
    /// The same in extended precision: doubles would scatter a cluster of roots, and with it the response.
    /// </summary>
    public static ImmutableArray<Complex> RootsOf(ImmutableArray<BigReal> coefficients) =>
        [
            .. coefficients.TakeWhile(value => value.Sign == 0).Select(_ => Delay),
            .. Paired(
                new BigPolynomial(
                    coefficients.SkipWhile(value => value.Sign == 0).Reverse().SkipWhile(value => value.Sign == 0)
                ).Roots()
            ),
        ];

    /// <summary>The precision that finding so many roots may need.</summary>
    public static int BitsFor(int roots) => Math.Min(BitsPerRoot * (roots + 1), MaxBits);

    /// <summary>
    /// Sections that are paired and ordered afresh, with the gain spread among them; and the grid that shows their
    /// response.
    /// </summary>
    public (Cascade Cascade, ImmutableArray<double> Grid) ToCascade(double sampleRate)
    {
        // A plain gain still needs a section to hold it.
        IEnumerable<Complex> Padded(ImmutableArray<Complex> roots) =>
            roots.Concat(Enumerable.Repeat(Complex.Zero, Math.Max(Order, 1) - Count(roots)));

        ImmutableArray<double> grid = FrequencyGrid.AroundDigital(Poles, Zeros, sampleRate);
        List<Section> sections = SectionPlanner.Arrange(
            SectionPlanner.Pair([.. Padded(Poles)], [.. Padded(Zeros)]),
            [.. grid.Select(hertz => hertz / sampleRate)]
        );

        // Pairing leaves each numerator's first coefficient at 1, so theirs are the gains that arranging gave them.
        double spread = sections.Sum(section => Math.Log(section.Row.First(value => value != 0)));
        sections[^1] = sections[^1].Scaled(Math.Sign(Gain) * Math.Exp(Math.Log(Math.Abs(Gain)) - spread));
        return (new Cascade([.. sections], sampleRate), grid);
    }

    private static int Count(ImmutableArray<Complex> roots) => roots.Sum(root => root.IsReal() ? 1 : 2);

    /// <summary>The roots with a given mean and product.</summary>
    private static Complex[] Quadratic(double mean, double product)
    {
        double spread = Math.FusedMultiplyAdd(mean, mean, -product),
            larger = mean + Math.CopySign(Math.Sqrt(Math.Abs(spread)), mean);
        return spread < 0 ? [new(mean, Math.Sqrt(-spread))] : [larger, product / larger];
    }

    private static IEnumerable<Complex> Paired(Complex[] all)
    {
        List<Complex> roots = [.. all.OrderBy(root => root.Imaginary)];

        // A root is one of a pair if another lies nearer to its conjugate than it does itself.
        while (roots.Count > 0)
        {
            Complex root = roots[^1],
                twin = roots.MinBy(other => (other - Complex.Conjugate(root)).Magnitude);
            roots.RemoveAt(roots.Count - 1);
            yield return root.Imaginary > 1e-11 * root.Magnitude && twin != root && roots.Remove(twin)
                ? root
                : root.Real;
        }
    }
}
