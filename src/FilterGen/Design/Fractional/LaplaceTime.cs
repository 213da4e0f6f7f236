using System.Numerics;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Fractional;

/// <summary>The impulse or step response of a transfer function that may have branch points.</summary>
internal static class LaplaceTime
{
    // An estimate that changes by more than these ratios over a decade of s has not converged.
    private const double FallingTrend = 0.98;
    private const double RisingTrend = 1.02;

    /// <param name="transfer">A function of s.</param>
    /// <param name="excitation">The input. An impulse in the response itself is left out.</param>
    /// <param name="seconds">The time, from 0 on.</param>
    /// <param name="highestRadians">The angular frequency above which the response does not ring.</param>
    /// <param name="scaleSeconds">About how long it takes, which says what counts as a large s.</param>
    public static double At(
        Func<Complex, Complex> transfer,
        Excitation excitation,
        double seconds,
        double highestRadians,
        double scaleSeconds
    )
    {
        if (seconds > 0)
        {
            Func<Complex, Complex> output = excitation == Excitation.Step ? s => transfer(s) / s : transfer;
            return InverseLaplace.At(output, highestRadians, seconds);
        }

        // By the initial value theorem, for large s the transfer function is the step response's first value, plus the
        // impulse response's over s.
        return excitation == Excitation.Step
            ? LimitOf(s => transfer(s).Real, large: 1e14 / scaleSeconds)
            : FirstImpulseValue(transfer, scaleSeconds);
    }

    private static double FirstImpulseValue(Func<Complex, Complex> transfer, double scaleSeconds)
    {
        // A difference cancels the constant term, and leaves the coefficient of 1/s.
        double ShortDifference(double s) => (2 * s * (transfer(s) - transfer(2 * s))).Real;

        // A series inductor adds a term in s itself, which a longer difference cancels, at a smaller s for its
        // rounding.
        double LongDifference(double s)
        {
            Complex sum = transfer(8 * s) - (3.25 * transfer(4 * s)) + (2.75 * transfer(2 * s)) - (0.5 * transfer(s));
            return (s * sum / 0.1875).Real;
        }

        bool risesWithS = (transfer(2e8 / scaleSeconds) / transfer(1e8 / scaleSeconds)).Magnitude > 1.99;
        Func<double, double> estimate = risesWithS ? LongDifference : ShortDifference;
        double large = (risesWithS ? 1e4 : 1e8) / scaleSeconds;
        bool isRoundingError = Math.Abs(estimate(large)) < 1e-13 * large * transfer(large).Magnitude;
        return isRoundingError ? 0 : LimitOf(estimate, large);
    }

    /// <summary>The limit as s grows. What still follows a power of s at a large s tends to 0 or infinity.</summary>
    private static double LimitOf(Func<double, double> estimate, double large)
    {
        double value = estimate(large);
        return Math.Abs(value / estimate(large / 10)) switch
        {
            < FallingTrend => 0,
            > RisingTrend => Math.CopySign(double.PositiveInfinity, value),
            _ => value,
        };
    }
}
