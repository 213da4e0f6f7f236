using System.Numerics;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Prototypes;

/// <summary>
/// A low-pass approximation, given by its characteristic function: |K(jw)|^2 = 1 / (1 + eps^2 psi(w)), psi(1) = 1.
/// With K = p/e and the reflection coefficient f/e, eps^2 psi = |f/p|^2 and e(s)e(-s) = p(s)p(-s) + f(s)f(-s).
/// The transfer function and the LC ladder both come from e, f and p. Here p is monic.
/// </summary>
internal abstract class Characteristic
{
    // ln w at the ends of the frequency axis.
    private const double Far = 200;

    private ImmutableArray<Complex>? _poles;

    /// <summary>The degree of e and of f.</summary>
    public abstract int Order { get; }

    /// <summary>The w of each pair of roots of p, ascending.</summary>
    public virtual ImmutableArray<double> TransmissionZeros => [];

    /// <summary>The roots of e: each real one, and the upper one of each pair.</summary>
    public ImmutableArray<Complex> Poles => _poles ??= [.. FindPoles().OrderBy(pole => pole.Imaginary)];

    /// <summary>Where the rise of the loss through w = 1 begins.</summary>
    protected virtual double EdgeStart => 0;

    /// <summary>
    /// Frequencies, ascending, with at most one turn of the loss between any two of them or of the transmission zeros.
    /// </summary>
    protected virtual ImmutableArray<double> Landmarks => [];

    /// <summary>ln(eps^2 psi(w)); see <see cref="LossLevels"/>.</summary>
    public abstract double Level(double w);

    /// <summary>p(s).</summary>
    public BigPolynomial Transmission(int bits) =>
        BigPolynomial.WithRoots(TransmissionZeros.Select(w => new Complex(0, w)), bits);

    /// <summary>e(s), with a positive leading coefficient.</summary>
    public BigPolynomial Denominator(int bits) => IncidentPower(bits).SpectralFactor(Roots.Squared(Poles));

    /// <summary>
    /// psi as a ratio of polynomials, each as its coefficients of w^0, w^2, ..., with a denominator that starts with 1.
    /// Both are empty where a coefficient overflows a double.
    /// </summary>
    public (ImmutableArray<double> Top, ImmutableArray<double> Bottom) Coefficients()
    {
        int bits = 128 + (2 * Math.Min(Order, 100));
        BigPolynomial bottom = Transmission(bits).SquaredMagnitude(),
            top = ReflectedPower(bits) * BigReal.Exp(-Level(1), bits);
        ImmutableArray<double> Doubles(BigPolynomial polynomial) =>
            [.. polynomial.Coefficients.Select(c => (c / bottom[0]).ToDouble() + 0.0)];
        (ImmutableArray<double> Top, ImmutableArray<double> Bottom) ratio = (Doubles(top), Doubles(bottom));
        return ratio.Top.Concat(ratio.Bottom).All(double.IsFinite) ? ratio : ([], []);
    }

    /// <summary>The same function, with the roots of f.</summary>
    public virtual FactoredCharacteristic Factored() =>
        WithReflectionAtOrigin(Math.Exp((Level(0) - LossLevels.LogLoss(Level(0))) / 2))!;

    /// <summary>
    /// This response times the constant that makes |f/e| at the origin <paramref name="reflection"/>. It has the same
    /// e, and another f. Null where its gain would exceed 1 somewhere.
    /// </summary>
    public FactoredCharacteristic? WithReflectionAtOrigin(double reflection)
    {
        int bits = 256 + (6 * Order);
        BigPolynomial incident = IncidentPower(bits),
            transmitted = Transmission(bits).SquaredMagnitude();
        BigReal atOrigin = incident[0] * reflection * reflection;
        transmitted *= (incident[0] - atOrigin) / transmitted[0];
        var reflected = new BigPolynomial([atOrigin, .. (incident - transmitted).Coefficients.Skip(1)]);

        // The roots of f lie between the poles and the axis; the twist parts the conjugates, in case they are real.
        IEnumerable<Complex> estimates = Roots.Squared(Poles).Select(x => x * new Complex(0.99, 0.01));
        if (ReflectionZeros.TryFind(reflected, estimates, out _) is not { } zeros)
        {
            return null;
        }

        double edgeLevel = Math.Log((reflected.At(1) / transmitted.At(1)).ToDouble());
        return new(new FactoredNumerator(zeros), TransmissionZeros, edgeLevel);
    }

    /// <summary>The frequency on the band edge where the loss reaches <paramref name="level"/>.</summary>
    public double Crossing(double level)
    {
        double firstZero = TransmissionZeros.FirstOrDefault(double.PositiveInfinity);
        return Crossing(
            level,
            EdgeStart,
            Landmarks.FirstOrDefault(w => w > 1 && w < firstZero && Level(w) >= level, firstZero)
        );
    }

    /// <summary>
    /// The frequency from which the loss stays at <paramref name="level"/> or more; huge where there is none.
    /// </summary>
    public double LastCrossing(double level)
    {
        // Dips that were placed on the level itself may lie a rounding under it.
        Dip? last = Dips().LastOrDefault(dip => dip.Level < level - 1e-6);
        return last is null ? Crossing(level) : Crossing(level, last.At, last.End);
    }

    /// <summary>The greatest level up to w = 1.</summary>
    public double PassbandPeak()
    {
        double[] ends = [0, .. Landmarks.Where(w => w < 1), 1];
        return ends.Zip(ends.Skip(1), (low, high) => Search.Peak(Level, low, high).Value)
            .Concat([Level(0), Level(1)])
            .Max();
    }

    /// <summary>The least loss after each transmission zero, and after each landmark above w = 1.</summary>
    public IEnumerable<Dip> Dips()
    {
        // Zeros crowd towards the band edge, so the search runs on ln(w^2 - 1).
        static double Frequency(double log) => Math.Sqrt(1 + Math.Exp(log));
        static double Log(double w) => Math.Log((w - 1) * (w + 1));
        double[] starts = [.. Landmarks.Where(w => w > 1).Union(TransmissionZeros).Order()];
        return starts.Zip(starts.Skip(1).Append(double.PositiveInfinity), (start, end) =>
        {
            (double at, double negated) = Search.Peak(
                log => -Level(Frequency(log)),
                Log(start),
                double.IsFinite(end) ? Log(end) : (2 * Math.Log(start)) + 32,
                steps: 44
            );
            return new Dip(Frequency(at), -negated, end);
        });
    }

    /// <summary>|f(jw)|^2 as a polynomial in w^2.</summary>
    protected abstract BigPolynomial ReflectedPower(int bits);

    /// <summary>|e(jw)|^2 as a polynomial in w^2.</summary>
    protected BigPolynomial IncidentPower(int bits) => ReflectedPower(bits) + Transmission(bits).SquaredMagnitude();

    protected abstract IEnumerable<Complex> FindPoles();

    private double Crossing(double level, double low, double high) =>
        Math.Exp(
            Search.Boundary(
                logW => Level(Math.Exp(logW)) < level,
                Math.Max(Math.Log(low), -Far),
                Math.Min(Math.Log(high), Far),
                halvings: 64
            )
        );
}

/// <summary>The least loss in a stretch of the stopband that runs up to <paramref name="End"/>.</summary>
internal sealed record Dip(double At, double Level, double End);
