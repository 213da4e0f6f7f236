using System.Numerics;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Fractional;

/// <summary>The impulse or step response of a transfer function that may have branch points.</summary>
internal static class LaplaceTime
{
    /// <param name="transfer">A function of s.</param>
    /// <param name="excitation">An impulse in the response itself is left out.</param>
    /// <param name="seconds">From 0 on.</param>
    /// <param name="highestRadians">Above which it does not ring.</param>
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
            return InverseLaplace.At(
                excitation == Excitation.Step ? s => transfer(s) / s : transfer,
                highestRadians,
                seconds
            );
        }

        // For large s the transfer function is the step's first value, plus the impulse response's over s.
        // A series inductor adds a term in s itself, which a longer difference cancels, at a smaller s for its
        // rounding.
        bool rises = (transfer(2e8 / scaleSeconds) / transfer(1e8 / scaleSeconds)).Magnitude > 1.99;
        double large =
            (
                excitation == Excitation.Step ? 1e14
                : rises ? 1e4
                : 1e8
            ) / scaleSeconds;
        double First(double s) =>
            (
                excitation == Excitation.Step ? transfer(s)
                : rises
                    ? s
                        * (transfer(8 * s) - (3.25 * transfer(4 * s)) + (2.75 * transfer(2 * s)) - (0.5 * transfer(s)))
                        / 0.1875
                : 2 * s * (transfer(s) - transfer(2 * s))
            ).Real;

        // What still follows a power of s out there has the limit 0 or infinity.
        double first = First(large),
            trend = Math.Abs(first / First(large / 10));
        bool isRounding =
            excitation == Excitation.Impulse && Math.Abs(first) < 1e-13 * large * transfer(large).Magnitude;
        return isRounding || trend < 0.98 ? 0
            : trend > 1.02 ? Math.CopySign(double.PositiveInfinity, first)
            : first;
    }
}
