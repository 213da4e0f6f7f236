using System.Numerics;
using FilterGen.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FilterGen.Design.Families;

/// <summary>
/// K = theta_n(0) / theta_n(s) for the reverse Bessel polynomial theta_n: group delay as flat as possible at the origin.
/// |theta_n(jw) / theta_n(0)|^2 = sum of c_k w^2k, with c_0 = 1 and c_(k+1) / c_k = 2(n-k) / ((k+1)(2n-k)(2n-2k-1)).
/// </summary>
internal sealed class Bessel : Family
{
    public override string Key => "bessel";

    public override string Title => "Bessel";

    public override Characteristic Approximate(int order, LossLevels levels) =>
        new Shape(order, new Shape(order, 1).Crossing(LossLevels.HalfPower));

    /// <summary>
    /// The roots of theta_n. Its coefficients lose them beyond order 25, but its differential equation gives a
    /// well-conditioned system: the sum over j of 1 / (s_i - s_j) is 1 + n / s_i.
    /// </summary>
    private static Complex[] UnitDelayPoles(int order)
    {
        Complex[] s = [.. Roots.WithConjugates(AsymptoticPoles(order))];
        for (int iteration = 0; iteration < 20; iteration++)
        {
            Matrix<Complex> jacobian = CreateMatrix.Dense(order, order, (i, j) => i == j ? 0 : 1 / ((s[i] - s[j]) * (s[i] - s[j])));
            jacobian.SetDiagonal(CreateVector.Dense(order, i => order / (s[i] * s[i])) - jacobian.RowSums());
            Complex[] step = jacobian.LU().Solve(CreateVector.Dense(order, i => Aberth.Repulsion(s, i) - 1 - (order / s[i]))).ToArray();
            s = [.. s.Zip(step, (root, change) => root - change)];
            if (step.All(change => change.Magnitude < 1e-10))
            {
                break;
            }
        }

        return s;
    }

    /// <summary>s = -(n + 1/2) v, where sqrt(1 + v^2) + ln(v / (1 + sqrt(1 + v^2))) = j pi (k - (n+1)/2) / (n + 1/2).</summary>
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
    private sealed class Shape(int order, double edge) : Characteristic
    {
        public override int Order => order;

        public override double Level(double w)
        {
            // Every term is positive, so Horner's rule is accurate; rescaling keeps it in range.
            double x = w * w * edge * edge, sum = 0, unit = 1, logScale = 0;
            for (int k = order - 1; k >= 0; k--)
            {
                sum = (sum + unit) * x * 2 * (order - k) / RatioDivisor(k);
                if (sum > 1e30)
                {
                    (logScale, unit, sum) = (logScale + Math.Log(sum), unit / sum, 1);
                }
            }

            return logScale + Math.Log(sum);
        }

        /// <summary>psi has a simple zero at w^2 = 0; its other roots lie near those of 1 + psi.</summary>
        public override BigPolynomial Reflection(int bits) => new BigPolynomial(ReflectedPower(bits).Coefficients.Skip(1))
            .SpectralFactor(SquaredPoleFrequencies().Skip(1).Select(x => x * new Complex(1, 0.01)))
            .TimesVariable();

        protected override BigPolynomial ReflectedPower(int bits)
        {
            var term = new BigReal(1, bits);
            List<BigReal> coefficients = [term.Like(0)];
            for (int k = 0; k < order; k++)
            {
                term = term * edge * edge * (2 * (order - k)) / RatioDivisor(k);
                coefficients.Add(term);
            }

            return new BigPolynomial(coefficients);
        }

        protected override IEnumerable<Complex> FindPoles() => Roots.WithoutConjugates(UnitDelayPoles(order).Select(pole => pole / edge));

        private double RatioDivisor(int k) => (k + 1.0) * ((2 * order) - k) * ((2 * order) - (2 * k) - 1);
    }
}
