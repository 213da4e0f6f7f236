using System.Numerics;
using FilterGen.Numerics;

namespace FilterGen.Design.Irrational;

/// <summary>The impulse or step response of a transfer function that may have branch points.</summary>
internal static class LaplaceTime
{
    /// <param name="transfer">A function of s.</param>
    /// <param name="excitation">An impulse in the response itself is left out.</param>
    /// <param name="seconds">From 0 on.</param>
    /// <param name="highestRadians">Above which it does not ring.</param>
    /// <param name="scaleSeconds">About how long it takes, which says what counts as a large s.</param>
    public static double At(Func<Complex, Complex> transfer, Excitation excitation, double seconds, double highestRadians, double scaleSeconds)
    {
        if (seconds > 0)
        {
            return InverseLaplace.At(excitation == Excitation.Step ? s => transfer(s) / s : transfer, highestRadians, seconds);
        }

        // For large s the transfer function is the step's first value, plus the impulse response's over s.
        double large = (excitation == Excitation.Step ? 1e14 : 1e8) / scaleSeconds;
        double First(double s) => excitation == Excitation.Step ? transfer(s).Real : 2 * s * (transfer(s) - transfer(2 * s)).Real;

        // What still follows a power of s out there has the limit 0 or infinity.
        double first = First(large), trend = Math.Abs(first / First(large / 100));
        return trend < 0.98 ? 0 : trend > 1.02 && excitation == Excitation.Step ? Math.CopySign(double.PositiveInfinity, first) : first;
    }
}
