using System.Numerics;

namespace FilterGen.Numerics;

/// <summary>
/// f(t) from its Laplace transform F(s), by the Fourier series on the line Re s = A/2t:
/// f(t) = exp(A/2)/t (Re F(A/2t)/2 + sum over k of (-1)^k Re F((A + 2 pi j k)/2t)), finished by Euler summation.
/// It needs nothing but F, so designs and circuits share it. An impulse at t = 0 is left out.
/// </summary>
internal static class InverseLaplace
{
    // This is A. Aliasing falls as exp(-A) and rounding grows as exp(A/2); here both are near 1e-10.
    private const double Damping = 24;

    // The series is summed plainly until it is well past the highest pole, and then averaged.
    private const double PoleMargin = 1.5;
    private const int MinPlainTerms = 30;
    private const int AveragedTerms = 30;

    // The circle for f(0+) has a radius of this many times the highest pole.
    private const double CircleRadius = 1000;
    private const int CirclePoints = 64;

    /// <summary>
    /// f(0), f(interval), ... for a transform with no pole above <paramref name="highestPole"/> rad/s.
    /// </summary>
    public static IEnumerable<double> Samples(
        Func<Complex, Complex> transform,
        double highestPole,
        double interval,
        int count
    ) =>
        Enumerable
            .Range(0, count)
            .Select(i => i > 0 ? At(transform, highestPole, i * interval) : Initial(transform, highestPole));

    /// <summary>f at one time after 0.</summary>
    public static double At(Func<Complex, Complex> transform, double highestPole, double time)
    {
        int plainTerms = MinPlainTerms + (int)(PoleMargin * highestPole * time / Math.PI);
        double partialSum = 0;
        double average = 0;
        double weight = Math.ScaleB(1, -AveragedTerms);
        for (int k = 0; k <= plainTerms + AveragedTerms; k++)
        {
            double value = transform(new Complex(Damping / 2, Math.PI * k) / time).Real;
            double term = k % 2 == 0 ? value : -value;
            partialSum += k == 0 ? term / 2 : term;

            // Euler summation averages the last partial sums with binomial weights.
            if (k >= plainTerms)
            {
                average += weight * partialSum;
                weight *= (double)(plainTerms + AveragedTerms - k) / (k - plainTerms + 1);
            }
        }

        return Math.Exp(Damping / 2) / time * average;
    }

    /// <summary>f(0+) is the sum of the residues of F: the mean of s F(s) on a circle around all its poles.</summary>
    private static double Initial(Func<Complex, Complex> transform, double highestPole) =>
        Enumerable
            .Range(0, CirclePoints)
            .Select(k => Complex.FromPolarCoordinates(CircleRadius * highestPole, Math.PI * (k + 0.5) / CirclePoints))
            .Average(s => (s * transform(s)).Real);
}
