using System.Numerics;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FilterGen.Design.Families;

/// <summary>
/// K = theta_n(0) / theta_n(s) for the reverse Bessel polynomial theta_n: group delay as flat as possible at the
/// origin.
/// |theta_n(jw) / theta_n(0)|^2 = sum of c_k w^2k, with c_0 = 1 and c_(k+1) / c_k = 2(n-k) / ((k+1)(2n-k)(2n-2k-1)).
/// Zeros on the axis add no delay, so they leave the poles as they are: K = sqrt(P) theta_n(0) / theta_n(s).
/// </summary>
internal sealed record Bessel() : PolynomialFamily("bessel", "Bessel")
{
    public override bool TakesRipple => false;

    /// <summary>The transition band widens again at high orders.</summary>
    public override bool SteepensWithOrder => false;

    protected override Characteristic Shape(int order, ImmutableArray<double> zeros, double edgeLevel)
    {
        var unitDelay = new Delay(order, 1, []);
        if (Zeros.Count == 0)
        {
            return new Delay(order, unitDelay.Crossing(LossLevels.HalfPower), []);
        }

        double fromPoles = LossLevels.FromLogLoss(LossLevels.LogLoss(edgeLevel) + LogP(zeros, 1));
        Delay? shape = double.IsFinite(fromPoles) ? new Delay(order, unitDelay.Crossing(fromPoles), zeros) : null;
        return shape is not null && shape.Dips().All(dip => double.IsFinite(dip.Level))
            ? shape
            : throw new CannotMeetException(
                "zeros",
                "a Bessel filter keeps its poles, and zeros this close would cost more than the loss allowed "
                    + "at the band edge, or give gain after them",
                "Move them further out."
            );
    }

    private static double LogP(ImmutableArray<double> zeros, double w) =>
        2 * zeros.Sum(z => w < z ? NearZero.LogOnePlus(-w / z * (w / z)) : Math.Log((w / z * (w / z)) - 1));

    /// <summary>
    /// The roots of theta_n. Its coefficients lose them beyond order 25, but its differential equation gives a
    /// well-conditioned system: the sum over j of 1 / (s_i - s_j) is 1 + n / s_i.
    /// </summary>
    private static Complex[] UnitDelayPoles(int order)
    {
        Complex[] s = [.. Roots.WithConjugates(AsymptoticPoles(order))];
        for (int iteration = 0; iteration < 20; iteration++)
        {
            Matrix<Complex> jacobian = CreateMatrix.Dense(order, order, (i, j) =>
                i == j ? 0 : 1 / ((s[i] - s[j]) * (s[i] - s[j]))
            );
            jacobian.SetDiagonal(CreateVector.Dense(order, i => order / (s[i] * s[i])) - jacobian.RowSums());
            Complex[] step = jacobian
                .LU()
                .Solve(CreateVector.Dense(order, i => Aberth.Repulsion(s, i) - 1 - (order / s[i])))
                .ToArray();
            s = [.. s.Zip(step, (root, change) => root - change)];
            if (step.All(change => change.Magnitude < 1e-10))
            {
                break;
            }
        }

        return s;
    }

    /// <summary>
    /// s = -(n + 1/2) v, where sqrt(1 + v^2) + ln(v / (1 + sqrt(1 + v^2))) = j pi (k - (n+1)/2) / (n + 1/2).
    /// </summary>
    private static IEnumerable<Complex> AsymptoticPoles(int order)
    {
        Complex v = 0.66;
        for (double k = order % 2 == 1 ? 0 : 0.5; k < order / 2.0; k++)
        {
            for (int iteration = 0; iteration < 8; iteration++)
            {
                Complex root = Complex.Sqrt(1 + (v * v));
                v -= (root + Complex.Log(v / (1 + root)) - new Complex(0, Math.PI * k / (order + 0.5))) * v / root;
            }

            yield return Roots.Upper(-(order + 0.5) * v);
        }
    }

    /// <summary>The unit-delay filter, with its frequency <paramref name="edge"/> moved to w = 1.</summary>
    private sealed class Delay(int order, double edge, ImmutableArray<double> zeros) : Characteristic
    {
        public override int Order => order;

        public override ImmutableArray<double> TransmissionZeros => zeros;

        public override double Level(double w)
        {
            // Every term is positive, so Horner's rule is accurate; rescaling keeps it in range.
            double x = w * w * edge * edge,
                sum = 0,
                unit = 1,
                logScale = 0;
            for (int k = order - 1; k >= 0; k--)
            {
                sum = (sum + unit) * x * 2 * (order - k) / RatioDivisor(k);
                if (sum > 1e30)
                {
                    (logScale, unit, sum) = (logScale + Math.Log(sum), unit / sum, 1);
                }
            }

            double level = logScale + Math.Log(sum);
            return zeros.IsEmpty ? level : LossLevels.FromLogLoss(LossLevels.LogLoss(level) - LogP(zeros, w));
        }

        protected override BigPolynomial ReflectedPower(int bits)
        {
            BigPolynomial transmitted = Transmission(bits).SquaredMagnitude();
            BigReal term = transmitted[0];
            List<BigReal> coefficients = [term];
            for (int k = 0; k < order; k++)
            {
                term = term * edge * edge * (2 * (order - k)) / RatioDivisor(k);
                coefficients.Add(term);
            }

            return new BigPolynomial(coefficients) - transmitted;
        }

        protected override IEnumerable<Complex> FindPoles() =>
            Roots.WithoutConjugates(UnitDelayPoles(order).Select(pole => pole / edge));

        private double RatioDivisor(int k) => (k + 1.0) * ((2 * order) - k) * ((2 * order) - (2 * k) - 1);
    }
}
