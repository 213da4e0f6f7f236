using System.Numerics;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Prototypes;

/// <summary>
/// A characteristic function given by its numerator and by the real frequencies where it is infinite.
/// </summary>
internal sealed class FactoredCharacteristic : Characteristic
{
    private const int SweepsBeforePolishing = 300;

    private readonly Numerator _numerator;
    private readonly RootProduct _transmitted;
    private readonly double _edgeLevel;
    private readonly double _offset;

    /// <param name="numerator">|f|^2.</param>
    /// <param name="transmissionZeros">The w of each pair of roots of p.</param>
    /// <param name="edgeLevel">The loss at w = 1.</param>
    public FactoredCharacteristic(Numerator numerator, IEnumerable<double> transmissionZeros, double edgeLevel)
    {
        (_numerator, _edgeLevel) = (numerator, edgeLevel);
        TransmissionZeros = [.. transmissionZeros.Order()];
        _transmitted = new RootProduct(TransmissionZeros.SelectMany(w => new Complex[] { w * w, w * w }));
        _offset = edgeLevel - Level(1);
    }

    public override int Order => _numerator.Order;

    public override ImmutableArray<double> TransmissionZeros { get; }

    /// <inheritdoc cref="Numerator.Zeros"/>
    public ImmutableArray<Complex> ReflectionZeros => _numerator.Zeros;

    /// <summary>ln c, where psi approaches c times a power of w at high frequencies.</summary>
    public double LogLeadingCoefficient => LogScale - _edgeLevel;

    protected override double EdgeStart => _numerator.EdgeStart;

    protected override ImmutableArray<double> Landmarks => _numerator.Landmarks;

    private RootProduct Reflected => field ??= new RootProduct(Roots.Squared(_numerator.Zeros));

    /// <summary>ln of the leading coefficient of |f|^2.</summary>
    private double LogScale => _edgeLevel - Reflected.Log(1).Real + _transmitted.Log(1).Real;

    public override double Level(double w) => _offset + _numerator.LogAt(w * w) - _transmitted.Log(w * w).Real;

    /// <summary>The slope of <see cref="Level"/>, which is psi'/psi.</summary>
    public double LevelSlope(double w) => 2 * w * (Reflected.LogSlope(w * w) - _transmitted.LogSlope(w * w)).Real;

    public override FactoredCharacteristic Factored() => this;

    /// <summary>f(s), with a positive leading coefficient.</summary>
    /// <param name="zeros">The <see cref="ReflectionZeros"/>, any of them mirrored into the right half plane.</param>
    /// <param name="bits">The precision.</param>
    public BigPolynomial Reflection(IEnumerable<Complex> zeros, int bits) =>
        BigPolynomial.WithRoots(zeros, bits) * BigReal.Exp(LogScale / 2, bits);

    protected override BigPolynomial ReflectedPower(int bits) => Reflection(ReflectionZeros, bits).SquaredMagnitude();

    /// <summary>
    /// Solves |f|^2 + |p|^2 = 0 in x = w^2, from an ellipse through the half-power point, with its foci at the ends of
    /// the ripples.
    /// </summary>
    protected override IEnumerable<Complex> FindPoles()
    {
        double logScale = LogScale,
            quarter = EdgeStart * EdgeStart / 4,
            reach = Math.Pow(Crossing(Math.Max(LossLevels.HalfPower, Level(EdgeStart) + 1)), 2) - (2 * quarter);
        double radius = Math.Max(
            (reach + Math.Sqrt(Math.Max((reach * reach) - (4 * quarter * quarter), 0))) / 2,
            quarter * (1 + (1.0 / Order))
        );
        IEnumerable<Complex> ellipse = Aberth
            .Circle(radius, Order)
            .Select(z => (2 * quarter) + z + (quarter * quarter / z));
        Complex LogSlope(Complex x)
        {
            Complex reflected = Reflected.LogSlope(x),
                transmitted = _transmitted.LogSlope(x),
                log = logScale + Reflected.Log(x) - _transmitted.Log(x);
            Complex share = log.Real > 0 ? 1 / (1 + Complex.Exp(-log)) : Complex.Exp(log) / (1 + Complex.Exp(log));
            return transmitted + (share * (reflected - transmitted));
        }

        // With the roots of f on the axis the poles are well conditioned. Others can make them as sensitive as
        // Bessel's.
        return Roots.FromSquared(
            _numerator.Zeros.All(zero => zero.Real == 0)
                ? Aberth.Solve(ellipse, LogSlope)
                : IncidentPower(128 + (8 * Order)).Roots(Aberth.Solve(ellipse, LogSlope, SweepsBeforePolishing))
        );
    }
}
