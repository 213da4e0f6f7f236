using System.Numerics;
using FilterGen.Numerics;

namespace FilterGen.Design;

/// <summary>
/// A low-pass approximation, given by its characteristic function: |K(jw)|^2 = 1 / (1 + eps^2 psi(w)), psi(1) = 1.
/// With K = p/e and the reflection coefficient f/e, eps^2 psi = |f/p|^2 and e(s)e(-s) = p(s)p(-s) + f(s)f(-s).
/// The transfer function and the LC ladder both come from e, f and p. Here p is monic.
/// </summary>
internal abstract class Characteristic
{
    private ImmutableArray<Complex>? _poles;

    /// <summary>The degree of e and of f.</summary>
    public abstract int Order { get; }

    /// <summary>The w of each pair of roots of p, ascending.</summary>
    public virtual ImmutableArray<double> TransmissionZeros => [];

    /// <summary>The roots of e: each real one, and the upper one of each pair.</summary>
    public ImmutableArray<Complex> Poles => _poles ??= [.. FindPoles().OrderBy(pole => pole.Imaginary)];

    /// <summary>From here up to the first transmission zero, the loss only rises.</summary>
    protected virtual double EdgeStart => 0;

    /// <summary>ln(eps^2 psi(w)); see <see cref="LossLevels"/>.</summary>
    public abstract double Level(double w);

    /// <summary>f(s), with a positive leading coefficient.</summary>
    public abstract BigPolynomial Reflection(int bits);

    /// <summary>p(s).</summary>
    public BigPolynomial Transmission(int bits) => BigPolynomial.WithImaginaryRoots(TransmissionZeros, bits);

    /// <summary>e(s), with a positive leading coefficient.</summary>
    public BigPolynomial Denominator(int bits) =>
        (ReflectedPower(bits) + Transmission(bits).SquaredMagnitude()).SpectralFactor(SquaredPoleFrequencies());

    /// <summary>The coefficients of w^0, w^2, ... in psi; none where psi is no polynomial, or they overflow a double.</summary>
    public ImmutableArray<double> Coefficients()
    {
        const int Bits = 128;
        if (!TransmissionZeros.IsEmpty)
        {
            return [];
        }

        BigReal scale = BigReal.Exp(-Level(1), Bits);
        ImmutableArray<double> coefficients = [.. ReflectedPower(Bits).Coefficients.Select(c => (c * scale).ToDouble() + 0.0)];
        return coefficients.All(double.IsFinite) ? coefficients : [];
    }

    /// <summary>The frequency on the band edge where the loss reaches <paramref name="level"/>.</summary>
    public double Crossing(double level)
    {
        double low = EdgeStart > 0 ? Math.Log(EdgeStart) : -200;
        double high = TransmissionZeros.IsEmpty ? 200 : Math.Log(TransmissionZeros[0]);
        return Math.Exp(Search.Boundary(logW => Level(Math.Exp(logW)) < level, low, high, halvings: 64));
    }

    /// <summary>|f(jw)|^2 as a polynomial in w^2.</summary>
    protected virtual BigPolynomial ReflectedPower(int bits) => Reflection(bits).SquaredMagnitude();

    protected abstract IEnumerable<Complex> FindPoles();

    /// <summary>Every root of e as a value of w^2 = -s^2.</summary>
    protected IEnumerable<Complex> SquaredPoleFrequencies() => Roots.WithConjugates(Poles).Select(pole => -pole * pole);
}
