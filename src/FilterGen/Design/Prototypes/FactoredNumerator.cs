using System.Numerics;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Prototypes;

/// <summary>A numerator given by the roots of f.</summary>
internal sealed class FactoredNumerator : Numerator
{
    private readonly ImmutableArray<Complex> _zeros;
    private readonly RootProduct _product;

    /// <param name="zeros">See <see cref="Numerator.Zeros"/>.</param>
    public FactoredNumerator(IEnumerable<Complex> zeros)
    {
        _zeros = [.. zeros];
        _product = new RootProduct(Roots.Squared(_zeros));
        Order = Roots.WithConjugates(_zeros).Count();
        if (_zeros.All(zero => zero.Real == 0))
        {
            Landmarks = [.. _zeros.Select(zero => zero.Imaginary).Where(w => w > 0).Order()];
            EdgeStart = Landmarks.LastOrDefault(w => w < 1);
        }
        else
        {
            // Roots off the axis can make a ripple anywhere. The grid for a response shows them all.
            Landmarks =
            [
                .. FrequencyGrid
                    .Around([.. _zeros.Where(zero => zero.Real < 0)], [.. _zeros.Where(zero => zero.Real == 0)])
                    .Where(w => w > 0),
            ];
            double[] passband = [0, .. Landmarks.Where(w => w < 1), 1];
            EdgeStart = passband
                .Zip(passband.Skip(1))
                .LastOrDefault(step => LogAt(step.First * step.First) > LogAt(step.Second * step.Second) + 1e-12)
                .Second;
        }
    }

    public override int Order { get; }

    public override double EdgeStart { get; }

    public override ImmutableArray<double> Landmarks { get; }

    /// <summary>
    /// The square of a polynomial in w with a pair of roots at each of the <paramref name="frequencies"/>, and the rest
    /// at the origin.
    /// </summary>
    public static FactoredNumerator Square(int order, IEnumerable<double> frequencies)
    {
        Complex[] pairs = [.. frequencies.Order().Select(w => new Complex(0, w))];
        return new([.. pairs, .. Enumerable.Repeat(Complex.Zero, order - (2 * pairs.Length))]);
    }

    public override double LogAt(double x) => _product.Log(x).Real;

    protected override IEnumerable<Complex> FindZeros() => _zeros;
}
