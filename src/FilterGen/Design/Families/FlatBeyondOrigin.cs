using System.Numerics;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;
using MathNet.Numerics;

namespace FilterGen.Design.Families;

/// <summary>
/// psi = Level + (1 - Level) g, with g proportional to (x - b)^(n-k) Q(x) / P(x) and g(1) = 1, where x = w^2 and
/// b = FlatAt^2. So n - k - 1 derivatives vanish at FlatAt, and Q, of degree k = Flatness, makes k more vanish at the
/// origin.
/// k = 0 is Aronhime and Budak's filter, and the others are Uruski's.
/// </summary>
/// <param name="FlatAt">Null for the point that makes the edge of the filter without zeros steepest.</param>
/// <param name="Level">psi there; null for the least that keeps psi from going negative.</param>
/// <param name="Flatness">k.</param>
internal sealed record FlatBeyondOrigin(double? FlatAt, double? Level, int Flatness)
    : PolynomialFamily("mfmbo", "Maximally flat beyond the origin")
{
    public const double HighestFlatAt = 0.99;

    public override int HighestOrder => HighestComputedOrder;

    protected override bool MayExceedEdge => true;

    public override string Settings(int order) =>
        Invariant($"flat at {Quantity.Exact(FlatAt ?? Steepest(order))} of the edge, ")
        + Invariant($"{(Level is { } level ? $"level {Quantity.Exact(level)}" : "least level")}, ")
        + Invariant($"flatness {Flatness}");

    protected override Characteristic Shape(int order, ImmutableArray<double> zeros, double edgeLevel) =>
        Flatness < order
            ? new FactoredCharacteristic(
                new Flat(order, Flatness, FlatAt ?? Steepest(order), Level, zeros),
                zeros,
                edgeLevel
            )
            : throw CannotMeetException.OutOfRange(
                "flatness",
                Invariant($"at order {order} this must be from 0 to {order - 1}"),
                "Lower it, or raise the order."
            );

    /// <summary>
    /// Makes h'(1) greatest against the range of h over the passband, for h the integral from b of x^k (x - b)^(n-k-1).
    /// </summary>
    private double Steepest(int order)
    {
        int power = order - Flatness;
        double Slope(double flatAt)
        {
            double b = flatAt * flatAt,
                atOrigin = Math.Pow(b, order) * SpecialFunctions.Beta(Flatness + 1, power);
            double atEdge = Enumerable
                .Range(0, Flatness + 1)
                .Sum(j =>
                    SpecialFunctions.Binomial(Flatness, j)
                    * Math.Pow(b, Flatness - j)
                    * Math.Pow(1 - b, power + j)
                    / (power + j)
                );
            return Math.Pow(1 - b, power - 1) / (power % 2 == 0 ? Math.Max(atOrigin, atEdge) : atOrigin + atEdge);
        }

        return power == 1 ? 0 : Math.Floor(1e4 * Search.Peak(Slope, 0, HighestFlatAt).At) / 1e4;
    }

    /// <summary>N = level P + (1 - level) G, with P and G = g P scaled to 1 at the edge.</summary>
    private sealed class Flat : Numerator
    {
        private readonly int _power;
        private readonly double _b;
        private readonly ImmutableArray<double> _zeros;
        private readonly double[] _q;
        private readonly double _logLevel;
        private readonly double _logRest;
        private readonly bool _isZeroAtOrigin;

        public Flat(int order, int flatness, double flatAt, double? level, ImmutableArray<double> zeros)
        {
            (Order, _power, _b, _zeros) = (order, order - flatness, flatAt * flatAt, zeros);
            _q = [.. Q(128).Coefficients.Select(c => c.ToDouble())];
            if (_q[^1] <= 0 || _q.Sum() <= 0)
            {
                throw Negative("at high frequencies");
            }

            // Where n - k is odd, g is negative below the flat point, and least at the origin.
            double logDepth = _power % 2 == 0 ? double.NegativeInfinity : G(0).Log - LogP(0);
            (_logLevel, _logRest) = (logDepth - LossLevels.LogLoss(logDepth), -LossLevels.LogLoss(logDepth));
            double least = Math.Exp(_logLevel);
            if (level < least * (1 - 1e-9))
            {
                throw CannotMeetException.OutOfRange(
                    "level",
                    "psi would be negative near w = 0",
                    Invariant($"At order {order}, flat at {flatAt}, ")
                        + Invariant($"the level must be from {Quantity.Rounded(least, 12)} to under 1. ")
                        + "Raise it, or leave it out."
                );
            }

            bool isRaised = level > least * (1 + 1e-9);
            _isZeroAtOrigin = !isRaised && (_power % 2 == 1 || _b == 0);
            (_logLevel, _logRest) = isRaised
                ? (Math.Log(level!.Value), Math.Log(1 - level.Value))
                : (_logLevel, _logRest);
        }

        public override int Order { get; }

        public override double EdgeStart => _power % 2 == 0 ? Math.Sqrt(_b) : 0;

        public override ImmutableArray<double> Landmarks => _b > 0 ? [Math.Sqrt(_b)] : [];

        public override double LogAt(double x)
        {
            (double log, int sign) = G(x);
            double flat = _logLevel + LogP(x),
                rising = _logRest + log,
                larger = Math.Max(flat, rising);
            return (x == 0 && _isZeroAtOrigin) || double.IsNegativeInfinity(larger)
                ? double.NegativeInfinity
                : larger + Math.Log(Math.Max(Math.Exp(flat - larger) + (sign * Math.Exp(rising - larger)), 0));
        }

        protected override IEnumerable<Complex> FindZeros()
        {
            if (_b == 0 && _isZeroAtOrigin)
            {
                return Enumerable.Repeat(Complex.Zero, Order);
            }

            int bits = 256 + (8 * Order);
            BigPolynomial p = P(bits),
                q = Q(bits),
                g = BigPolynomial.WithRoots(Enumerable.Repeat<Complex>(_b, _power), bits) * q;
            if (double.IsNegativeInfinity(_logLevel))
            {
                return
                [
                    .. Enumerable.Repeat(new Complex(0, Math.Sqrt(_b)), _power / 2),
                    .. ReflectionZeros.Of(q, Negative),
                ];
            }

            // At the least level the lowest terms cancel exactly, and rounding must not leave roots scattered round the
            // origin.
            BigPolynomial sum =
                g
                + (p * (_isZeroAtOrigin ? -g[0] / p[0] : BigReal.Exp(_logLevel - _logRest, bits) * g.At(1) / p.At(1)));
            return ReflectionZeros.Of(
                new BigPolynomial(sum.Coefficients.Select((c, j) => _isZeroAtOrigin && j <= q.Degree ? c.Like(0) : c)),
                Negative
            );
        }

        private static CannotMeetException Negative(string where) =>
            CannotMeetException.OutOfRange(
                "flatness",
                $"with these zeros psi would be negative {where}",
                "Lower the flatness, or move the zeros further out."
            );

        private BigPolynomial P(int bits) =>
            BigPolynomial.WithRoots(_zeros.SelectMany(z => new Complex[] { z * z, z * z }), bits);

        /// <summary>The start of the Taylor series of P / (1 - x/b)^(n-k), times b^k so that b may be zero.</summary>
        private BigPolynomial Q(int bits)
        {
            int degree = Order - _power;
            List<BigReal> series = [new BigReal(1, bits)];
            for (int j = 0; j < degree; j++)
            {
                series = [.. series.Select(c => c * _b), series[^1] * (_power + j) / (j + 1)];
            }

            BigPolynomial p = P(bits);
            return (new BigPolynomial(series) * p).Truncated(degree) * (p.Leading / p[0]);
        }

        private double LogP(double x) => 2 * _zeros.Sum(z => Math.Log(Math.Abs(((z * z) - x) / ((z * z) - 1))));

        private (double Log, int Sign) G(double x)
        {
            // Above the edge, Q is evaluated in 1/x so that it cannot overflow.
            double q =
                x <= 1 ? _q.Reverse().Aggregate((sum, c) => (sum * x) + c) : _q.Aggregate((sum, c) => (sum / x) + c);
            double log =
                (_power * Math.Log(Math.Abs(x - _b) / (1 - _b)))
                + Math.Log(Math.Abs(q) / _q.Sum())
                + ((Order - _power) * Math.Log(Math.Max(x, 1)));
            return (log, (x < _b && _power % 2 == 1 ? -1 : 1) * Math.Sign(q));
        }
    }
}
