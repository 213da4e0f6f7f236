using System.Numerics;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Prototypes;

/// <summary>
/// A low-pass approximation, given by its characteristic function: |K(jw)|^2 = 1 / (1 + eps^2 psi(w)), psi(1) = 1.
/// K is the transfer function, as Michalik writes it; other authors keep that letter for the characteristic function.
/// With K = p/e and the reflection coefficient f/e, eps^2 psi = |f/p|^2 and e(s)e(-s) = p(s)p(-s) + f(s)f(-s).
/// The transfer function and the LC ladder both come from e, f and p. Here p is monic.
/// </summary>
internal abstract class Characteristic
{
    // Searches take the frequency axis to end where |ln w| is this.
    private const double MaxLogFrequency = 200;

    // Dips that were placed on a level may lie this far under it by rounding.
    private const double DipTolerance = 1e-6;

    // The search for the last dip runs this far, in ln w^2, beyond the last zero or landmark.
    private const double LastDipRange = 32;

    private ImmutableArray<Complex>? _poles;

    /// <summary>The degree of e and of f.</summary>
    public abstract int Order { get; }

    /// <summary>The w of each pair of roots of p, ascending.</summary>
    public virtual ImmutableArray<double> TransmissionZeros => [];

    /// <summary>The roots of e: each real one, and the upper one of each pair.</summary>
    public ImmutableArray<Complex> FindPoles() => _poles ??= [.. SolveForPoles().OrderBy(pole => pole.Imaginary)];

    /// <summary>Where the rise of the loss through w = 1 begins.</summary>
    protected virtual double EdgeStart => 0;

    /// <summary>
    /// Frequencies, ascending, with at most one turn of the loss between any two of them or of the transmission zeros.
    /// </summary>
    protected virtual ImmutableArray<double> Landmarks => [];

    /// <summary>The loss at w as a level, ln(eps^2 psi(w)); see <see cref="LossLevels"/>.</summary>
    public abstract double Level(double w);

    /// <summary>The transmission polynomial p(s).</summary>
    public BigPolynomial Transmission(int bits) =>
        BigPolynomial.WithRoots(TransmissionZeros.Select(w => new Complex(0, w)), bits);

    /// <summary>The Hurwitz polynomial e(s), with a positive leading coefficient.</summary>
    public BigPolynomial Denominator(int bits) => IncidentPower(bits).SpectralFactor(Roots.Squared(FindPoles()));

    /// <summary>
    /// psi as a ratio of polynomials, each as its coefficients of w^0, w^2, ..., with a denominator that starts with 1.
    /// Both are empty where a coefficient overflows a double.
    /// </summary>
    public (ImmutableArray<double> Top, ImmutableArray<double> Bottom) Coefficients()
    {
        int bits = 128 + (2 * Math.Min(Order, 100));
        BigPolynomial denominator = Transmission(bits).SquaredMagnitude();
        BigPolynomial numerator = ReflectedPower(bits) * BigReal.Exp(-Level(1), bits);

        // Adding zero turns a negative zero into a positive one.
        ImmutableArray<double> Normalised(BigPolynomial polynomial) =>
            [.. polynomial.Coefficients.Select(c => (c / denominator[0]).ToDouble() + 0.0)];

        ImmutableArray<double> top = Normalised(numerator);
        ImmutableArray<double> bottom = Normalised(denominator);
        return top.Concat(bottom).All(double.IsFinite) ? (top, bottom) : ([], []);
    }

    /// <summary>This function in the form that holds the roots of f.</summary>
    public virtual FactoredCharacteristic Factored()
    {
        // |f/e|^2 is eps^2 psi / (1 + eps^2 psi). Keeping it leaves the gain as it is, which is nowhere above 1.
        double level = Level(0);
        double reflection = Math.Exp((level - LossLevels.LogLoss(level)) / 2);
        return WithReflectionAtOrigin(reflection)!;
    }

    /// <summary>
    /// This response times the constant that makes |f/e| at the origin <paramref name="reflection"/>. It has the same
    /// e, and another f. Null where its gain would exceed 1 somewhere.
    /// </summary>
    public FactoredCharacteristic? WithReflectionAtOrigin(double reflection)
    {
        int bits = 256 + (6 * Order);
        BigPolynomial incident = IncidentPower(bits);
        BigPolynomial transmitted = Transmission(bits).SquaredMagnitude();
        BigReal reflectedAtOrigin = incident[0] * reflection * reflection;
        transmitted *= (incident[0] - reflectedAtOrigin) / transmitted[0];

        // The constant term is set, not subtracted, so that no reflection gives a root exactly at the origin.
        var reflected = new BigPolynomial([reflectedAtOrigin, .. (incident - transmitted).Coefficients.Skip(1)]);

        // The roots of f lie between the poles and the axis; the twist parts the conjugates, in case they are real.
        IEnumerable<Complex> estimates = Roots.Squared(DistinctPoles()).Select(x => x * new Complex(0.99, 0.01));
        if (ReflectionZeros.TryFind(reflected, estimates, out _) is not { } zeros)
        {
            return null;
        }

        double edgeLevel = Math.Log((reflected.At(1) / transmitted.At(1)).ToDouble());
        return new FactoredCharacteristic(FactoredNumerator.FromZeros(zeros), TransmissionZeros, edgeLevel);
    }

    /// <summary>The frequency on the band edge where the loss reaches <paramref name="level"/>.</summary>
    public double Crossing(double level)
    {
        double firstZero = TransmissionZeros.FirstOrDefault(double.PositiveInfinity);
        double limit = Landmarks.FirstOrDefault(w => w > 1 && w < firstZero && Level(w) >= level, firstZero);
        return CrossingBetween(level, EdgeStart, limit);
    }

    /// <summary>
    /// The frequency from which the loss stays at <paramref name="level"/> or more; huge where there is none.
    /// </summary>
    public double LastCrossing(double level)
    {
        Dip? last = Dips().LastOrDefault(dip => dip.Level < level - DipTolerance);
        return last is null ? Crossing(level) : CrossingBetween(level, last.At, last.End);
    }

    /// <summary>The greatest level up to w = 1.</summary>
    public double PassbandPeak()
    {
        double[] ends = [0, .. Landmarks.Where(w => w < 1), 1];
        IEnumerable<double> peaks = ends.Zip(ends.Skip(1), (low, high) => ScalarSearch.Peak(Level, low, high).Value);
        return peaks.Concat([Level(0), Level(1)]).Max();
    }

    /// <summary>The least loss after each transmission zero, and after each landmark above w = 1.</summary>
    public IEnumerable<Dip> Dips()
    {
        double[] starts = [.. Landmarks.Where(w => w > 1).Union(TransmissionZeros).Order()];
        IEnumerable<double> ends = starts.Skip(1).Append(double.PositiveInfinity);
        return starts.Zip(ends, FindDip);
    }

    /// <summary>|f(jw)|^2 as a polynomial in w^2.</summary>
    protected abstract BigPolynomial ReflectedPower(int bits);

    /// <summary>|e(jw)|^2 as a polynomial in w^2.</summary>
    protected BigPolynomial IncidentPower(int bits) => ReflectedPower(bits) + Transmission(bits).SquaredMagnitude();

    protected abstract IEnumerable<Complex> SolveForPoles();

    /// <summary>The poles with any repeated ones moved apart, since equal starting points would never part.</summary>
    protected virtual IEnumerable<Complex> DistinctPoles() => FindPoles();

    private double CrossingBetween(double level, double low, double high)
    {
        double logLow = Math.Max(Math.Log(low), -MaxLogFrequency);
        double logHigh = Math.Min(Math.Log(high), MaxLogFrequency);
        return Math.Exp(ScalarSearch.Boundary(logW => Level(Math.Exp(logW)) < level, logLow, logHigh, halvings: 64));
    }

    private Dip FindDip(double start, double end)
    {
        // Zeros crowd towards the band edge, so the search runs on u = ln(w^2 - 1).
        static double ToU(double w) => Math.Log((w - 1) * (w + 1));
        static double FromU(double u) => Math.Sqrt(1 + Math.Exp(u));

        double high = double.IsFinite(end) ? ToU(end) : (2 * Math.Log(start)) + LastDipRange;
        (double deepest, double negatedLevel) = ScalarSearch.Peak(u => -Level(FromU(u)), ToU(start), high, steps: 44);
        return new Dip(FromU(deepest), -negatedLevel, end);
    }
}

/// <summary>The least loss in a part of the stopband that runs up to <paramref name="End"/>.</summary>
internal sealed record Dip(double At, double Level, double End);
