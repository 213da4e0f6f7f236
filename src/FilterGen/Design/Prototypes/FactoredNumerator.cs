using System.Numerics;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Prototypes;

/// <summary>A numerator given by the roots of f.</summary>
internal sealed class FactoredNumerator : Numerator
{
    // A fall of the logarithm by no more than this is rounding.
    private const double MinFall = 1e-12;

    private readonly ImmutableArray<Complex> _zeros;
    private readonly RootProduct _product;

    private FactoredNumerator(
        ImmutableArray<Complex> zeros,
        RootProduct product,
        ImmutableArray<double> landmarks,
        double edgeStart
    )
    {
        _zeros = zeros;
        _product = product;
        Order = Roots.WithConjugates(zeros).Count();
        Landmarks = landmarks;
        EdgeStart = edgeStart;
    }

    public override int Order { get; }

    public override double EdgeStart { get; }

    public override ImmutableArray<double> Landmarks { get; }

    /// <summary>The numerator with the given <see cref="Numerator.FindZeros"/>.</summary>
    public static FactoredNumerator FromZeros(IEnumerable<Complex> roots)
    {
        ImmutableArray<Complex> zeros = [.. roots];
        var product = new RootProduct(Roots.Squared(zeros));
        if (zeros.All(zero => zero.Real == 0))
        {
            ImmutableArray<double> frequencies = [.. zeros.Select(zero => zero.Imaginary).Where(w => w > 0).Order()];
            return new FactoredNumerator(zeros, product, frequencies, frequencies.LastOrDefault(w => w < 1));
        }

        // Roots off the axis can make a ripple anywhere. The grid for a response shows them all.
        ImmutableArray<Complex> offAxis = [.. zeros.Where(zero => zero.Real < 0)];
        ImmutableArray<Complex> onAxis = [.. zeros.Where(zero => zero.Real == 0)];
        ImmutableArray<double> grid = [.. FrequencyGrid.Around(offAxis, onAxis).Where(w => w > 0)];
        return new FactoredNumerator(zeros, product, grid, FindEndOfLastFall(product, grid));
    }

    /// <summary>
    /// The square of a polynomial in w with a pair of roots at each of the <paramref name="frequencies"/>, and the rest
    /// at the origin.
    /// </summary>
    public static FactoredNumerator Square(int order, IEnumerable<double> frequencies)
    {
        Complex[] pairs = [.. frequencies.Order().Select(w => new Complex(0, w))];
        return FromZeros([.. pairs, .. Enumerable.Repeat(Complex.Zero, order - (2 * pairs.Length))]);
    }

    public override double LogAt(double x) => _product.Log(x).Real;

    protected override IEnumerable<Complex> SolveForZeros() => _zeros;

    /// <summary>The point of the grid from which the product only rises up to w = 1.</summary>
    private static double FindEndOfLastFall(RootProduct product, ImmutableArray<double> grid)
    {
        double LogAtFrequency(double w) => product.Log(w * w).Real;

        double[] passband = [0, .. grid.Where(w => w < 1), 1];
        for (int i = passband.Length - 1; i > 0; i--)
        {
            if (LogAtFrequency(passband[i - 1]) > LogAtFrequency(passband[i]) + MinFall)
            {
                return passband[i];
            }
        }

        return 0;
    }
}
