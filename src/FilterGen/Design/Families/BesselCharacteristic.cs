using System.Numerics;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Families;

/// <summary>
/// The unit-delay Bessel filter, with its frequency <paramref name="edge"/> moved to w = 1. That filter is
/// K = theta_n(0) / theta_n(s) for the reverse Bessel polynomial theta_n.
/// |theta_n(jw) / theta_n(0)|^2 = sum of c_k w^2k, with c_0 = 1 and c_(k+1) / c_k = 2(n-k) / ((k+1)(2n-k)(2n-2k-1)).
/// Zeros on the axis add no delay, so they leave the poles as they are: K = sqrt(P) theta_n(0) / theta_n(s).
/// </summary>
internal sealed class BesselCharacteristic(int order, double edge, ImmutableArray<double> zeros) : Characteristic
{
    private const double RescaleAbove = 1e30;

    public override int Order => order;

    public override ImmutableArray<double> TransmissionZeros => zeros;

    /// <summary>ln P(w), where P is the product of (1 - w^2/z^2)^2 over the zeros z.</summary>
    public static double LogP(ImmutableArray<double> zeros, double w)
    {
        double LogFactor(double zero)
        {
            double ratio = w / zero;
            return w < zero ? NearZero.LogOnePlus(-ratio * ratio) : Math.Log((ratio * ratio) - 1);
        }

        return 2 * zeros.Sum(LogFactor);
    }

    public override double Level(double w)
    {
        double level = LevelOfPoles(w);
        return zeros.IsEmpty ? level : LossLevels.FromLogLoss(LossLevels.LogLoss(level) - LogP(zeros, w));
    }

    protected override BigPolynomial ReflectedPower(int bits)
    {
        BigPolynomial transmitted = Transmission(bits).SquaredMagnitude();
        BigReal term = transmitted[0];
        List<BigReal> incident = [term];
        for (int k = 0; k < order; k++)
        {
            term = term * edge * edge * (2 * (order - k)) / RatioDivisor(k);
            incident.Add(term);
        }

        return new BigPolynomial(incident) - transmitted;
    }

    protected override IEnumerable<Complex> SolveForPoles() =>
        Roots.WithoutConjugates(BesselPolynomial.FindRoots(order).Select(pole => pole / edge));

    /// <summary>The logarithm of the sum of c_k w^2k from k = 1.</summary>
    private double LevelOfPoles(double w)
    {
        // Every term is positive, so Horner's rule is accurate. Counting in units of e^logScale keeps it in range.
        double x = w * w * edge * edge;
        double sum = 0;
        double scaledOne = 1;
        double logScale = 0;
        for (int k = order - 1; k >= 0; k--)
        {
            sum = (sum + scaledOne) * x * 2 * (order - k) / RatioDivisor(k);
            if (sum > RescaleAbove)
            {
                logScale += Math.Log(sum);
                scaledOne /= sum;
                sum = 1;
            }
        }

        return logScale + Math.Log(sum);
    }

    /// <summary>The denominator of c_(k+1) / c_k.</summary>
    private double RatioDivisor(int k) => (k + 1.0) * ((2 * order) - k) * ((2 * order) - (2 * k) - 1);
}
