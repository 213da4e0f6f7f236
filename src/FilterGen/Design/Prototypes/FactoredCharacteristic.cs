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
    private readonly double _levelOffset;

    /// <param name="numerator">|f|^2, up to a factor.</param>
    /// <param name="transmissionZeros">The w of each pair of roots of p.</param>
    /// <param name="edgeLevel">The loss at w = 1.</param>
    public FactoredCharacteristic(Numerator numerator, IEnumerable<double> transmissionZeros, double edgeLevel)
    {
        _numerator = numerator;
        _edgeLevel = edgeLevel;
        TransmissionZeros = [.. transmissionZeros.Order()];
        _transmitted = new RootProduct(TransmissionZeros.SelectMany(w => new Complex[] { w * w, w * w }));
        _levelOffset = edgeLevel - (numerator.LogAt(1) - _transmitted.Log(1).Real);
    }

    public override int Order => _numerator.Order;

    public override ImmutableArray<double> TransmissionZeros { get; }

    /// <inheritdoc cref="Numerator.FindZeros"/>
    public ImmutableArray<Complex> FindReflectionZeros() => _numerator.FindZeros();

    /// <summary>ln c, where psi approaches c times a power of w at high frequencies.</summary>
    public double LogLeadingCoefficient => LogScale - _edgeLevel;

    protected override double EdgeStart => _numerator.EdgeStart;

    protected override ImmutableArray<double> Landmarks => _numerator.Landmarks;

    /// <summary>|f|^2 as a monic polynomial in x = w^2.</summary>
    private RootProduct Reflected => field ??= new RootProduct(Roots.Squared(_numerator.FindZeros()));

    /// <summary>ln of the leading coefficient of |f|^2.</summary>
    private double LogScale => _edgeLevel - Reflected.Log(1).Real + _transmitted.Log(1).Real;

    public override double Level(double w) => _levelOffset + _numerator.LogAt(w * w) - _transmitted.Log(w * w).Real;

    /// <summary>The slope of <see cref="Level"/>, which is psi'/psi.</summary>
    public double LevelSlope(double w) => 2 * w * (Reflected.LogSlope(w * w) - _transmitted.LogSlope(w * w)).Real;

    public override FactoredCharacteristic Factored() => this;

    /// <summary>The reflection polynomial f(s), with a positive leading coefficient.</summary>
    /// <param name="zeros">
    /// The <see cref="FindReflectionZeros"/>, any of them mirrored into the right half plane.
    /// </param>
    /// <param name="bits">The precision.</param>
    public BigPolynomial Reflection(IEnumerable<Complex> zeros, int bits) =>
        BigPolynomial.WithRoots(zeros, bits) * BigReal.Exp(LogScale / 2, bits);

    protected override BigPolynomial ReflectedPower(int bits) =>
        Reflection(FindReflectionZeros(), bits).SquaredMagnitude();

    /// <summary>Solves |f|^2 + |p|^2 = 0 in x = w^2, by Aberth's method.</summary>
    protected override IEnumerable<Complex> SolveForPoles()
    {
        double logScale = LogScale;
        IEnumerable<Complex> estimates = EstimateSquaredPoles();
        Complex LogSlope(Complex x) => LogSlopeOfIncident(x, logScale);

        // With the roots of f on the axis the poles are well conditioned.
        if (_numerator.FindZeros().All(zero => zero.Real == 0))
        {
            return Roots.FromSquared(Aberth.Solve(estimates, LogSlope));
        }

        // Other roots can make the poles as sensitive as Bessel's, so they are polished in extended precision.
        BigPolynomial incident = IncidentPower(bits: 128 + (8 * Order));
        return Roots.FromSquared(incident.Roots(Aberth.Solve(estimates, LogSlope, SweepsBeforePolishing)));
    }

    /// <summary>
    /// Points in x on an ellipse through the half-power point, with its foci at the ends of the ripples. Joukowski's
    /// map x = 2c + z + c^2 / z takes a circle in z to an ellipse with its foci at 0 and 4c.
    /// </summary>
    private IEnumerable<Complex> EstimateSquaredPoles()
    {
        double c = EdgeStart * EdgeStart / 4;
        double corner = Crossing(Math.Max(LossLevels.HalfPower, Level(EdgeStart) + 1));
        double semiMajor = Math.Pow(corner, 2) - (2 * c);
        double semiMinor = Math.Sqrt(Math.Max((semiMajor * semiMajor) - (4 * c * c), 0));

        // A radius of c would flatten the ellipse onto the axis.
        double minRadius = c * (1 + (1.0 / Order));
        double radius = Math.Max((semiMajor + semiMinor) / 2, minRadius);
        return Aberth.Circle(radius, Order).Select(z => (2 * c) + z + (c * c / z));
    }

    /// <summary>
    /// The logarithmic derivative of |f|^2 + |p|^2, which is the mean of those of its terms, weighted by their shares.
    /// </summary>
    private Complex LogSlopeOfIncident(Complex x, double logScale)
    {
        Complex reflected = Reflected.LogSlope(x);
        Complex transmitted = _transmitted.LogSlope(x);
        Complex logRatio = logScale + Reflected.Log(x) - _transmitted.Log(x);

        // The share is ratio / (1 + ratio), in whichever form cannot overflow.
        Complex reflectedShare =
            logRatio.Real > 0 ? 1 / (1 + Complex.Exp(-logRatio)) : Complex.Exp(logRatio) / (1 + Complex.Exp(logRatio));
        return transmitted + (reflectedShare * (reflected - transmitted));
    }
}
