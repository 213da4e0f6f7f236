using FilterGen.Numerics;
using MathNet.Numerics;

namespace FilterGen.Design.Responses;

/// <summary>
/// The losses at the passband and stopband edges as levels, ln(10^(loss/10) - 1), which is ln(eps^2 psi). Levels hold
/// a microdecibel and a thousand decibels with equal accuracy.
/// </summary>
internal readonly record struct LossLevels(double Pass, double Stop)
{
    /// <summary>The level of a loss of 3.0103 dB.</summary>
    public const double HalfPower = 0;

    private const double LogPowerPerDecibel = Constants.Ln10 / 10;

    public static double FromDecibels(double loss) => FromLogLoss(loss * LogPowerPerDecibel);

    public static double ToDecibels(double level) => LogLoss(level) / LogPowerPerDecibel;

    /// <summary>The loss of a level as ln(1 / |K|^2), which is ln(1 + e^level).</summary>
    public static double LogLoss(double level) => Math.Max(level, 0) + NearZero.LogOnePlus(Math.Exp(-Math.Abs(level)));

    /// <summary>The inverse of <see cref="LogLoss"/>; negative infinity where there is no loss.</summary>
    public static double FromLogLoss(double logLoss) =>
        logLoss > 0 ? logLoss + Math.Log(-NearZero.ExpMinusOne(-logLoss)) : double.NegativeInfinity;
}
