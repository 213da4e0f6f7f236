using System.Numerics;
using FilterGen.Numerics;

namespace FilterGen.Design;

/// <summary>A characteristic function given by the real frequencies where it is zero and where it is infinite.</summary>
internal sealed class FactoredCharacteristic : Characteristic
{
    private readonly ImmutableArray<double> _reflectionZeros;
    private readonly int _zerosAtOrigin;
    private readonly double _logScale;

    /// <param name="order">The degree of f. Those of its roots that are not listed lie at the origin.</param>
    /// <param name="reflectionZeros">The w of each pair of roots of f.</param>
    /// <param name="transmissionZeros">The w of each pair of roots of p.</param>
    /// <param name="edgeLevel">The loss at w = 1.</param>
    public FactoredCharacteristic(int order, IEnumerable<double> reflectionZeros, IEnumerable<double> transmissionZeros, double edgeLevel)
    {
        Order = order;
        TransmissionZeros = [.. transmissionZeros.Order()];
        _reflectionZeros = [.. reflectionZeros.Order()];
        _zerosAtOrigin = order - (2 * _reflectionZeros.Length);
        _logScale = edgeLevel - Level(1);
    }

    public override int Order { get; }

    public override ImmutableArray<double> TransmissionZeros { get; }

    protected override double EdgeStart => _reflectionZeros.LastOrDefault();

    public override double Level(double w) => LogAt(w * w).Real;

    public override BigPolynomial Reflection(int bits) =>
        BigPolynomial.WithImaginaryRoots([.. _reflectionZeros, .. Enumerable.Repeat(0.0, _zerosAtOrigin)], bits) * BigReal.Exp(_logScale / 2, bits);

    /// <summary>Solves |f|^2 + |p|^2 = 0 in x = w^2, from a circle through the half-power point.</summary>
    protected override IEnumerable<Complex> FindPoles()
    {
        double radius = Math.Pow(Crossing(LossLevels.HalfPower), 2);

        // The small twist breaks the symmetry that would trap a pair of estimates on the real axis.
        IEnumerable<Complex> circle = Enumerable.Range(0, Order).Select(k => Complex.FromPolarCoordinates(radius, Math.PI * ((2 * k) + 1.1) / Order));
        Complex[] roots = Aberth.Solve(circle, x =>
        {
            Complex reflected = (2 * PoleSum(_reflectionZeros, x)) + (_zerosAtOrigin / x), transmitted = 2 * PoleSum(TransmissionZeros, x);
            Complex log = LogAt(x);
            Complex share = log.Real > 0 ? 1 / (1 + Complex.Exp(-log)) : Complex.Exp(log) / (1 + Complex.Exp(log));
            return transmitted + (share * (reflected - transmitted));
        });
        return Roots.WithoutConjugates(roots.Select(x => -Complex.Sqrt(-x)));
    }

    private static Complex PoleSum(ImmutableArray<double> frequencies, Complex x)
    {
        Complex sum = 0;
        foreach (double w in frequencies)
        {
            sum += Aberth.Reciprocal(x - (w * w));
        }

        return sum;
    }

    private static Complex LogProduct(ImmutableArray<double> frequencies, Complex x)
    {
        var product = new ScaledProduct();
        foreach (double w in frequencies)
        {
            product.Multiply(x - (w * w));
        }

        return product.Log;
    }

    /// <summary>ln(eps^2 psi) at x = w^2.</summary>
    private Complex LogAt(Complex x)
    {
        Complex log = _logScale + (2 * (LogProduct(_reflectionZeros, x) - LogProduct(TransmissionZeros, x)));
        return _zerosAtOrigin == 0 ? log : log + (_zerosAtOrigin * Complex.Log(x));
    }
}
