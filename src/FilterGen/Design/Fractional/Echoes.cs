using System.Numerics;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Fractional;

/// <summary>
/// A true line's response in time, as the sum of the waves that have arrived. Each is the one before, reflected at both
/// ends and sent down the line twice more. Without its delay each has a smooth transform, so fronts stay sharp.
/// </summary>
internal sealed class Echoes(Line line, Excitation excitation)
{
    // The sum ends once so many waves in a row are under this share of the largest.
    private const double FaintShare = 1e-11;
    private const int MaxFaintWaves = 3;

    // A sample at the very instant of a front is taken just after it. An instant is this share of the transit time.
    private const double Instant = 1e-9;

    private readonly LineTotals _totals = line.Totals;
    private readonly double _transitSeconds = line.DelaySeconds;

    private bool IsImpedance => line.Quantity is PortQuantity.InputImpedance or PortQuantity.ImageImpedance;

    public double At(double seconds)
    {
        if (_transitSeconds == 0)
        {
            return LaplaceTime.At(
                s => line.Value(s).UnscaledValue,
                excitation,
                seconds,
                highestRadians: 0,
                line.SettlingSeconds
            );
        }

        double sum = 0;
        double largest = 0;
        int faintWaves = 0;

        // An impedance is seen at the near end, after an even number of transits; the others at the far end.
        for (int transits = IsImpedance ? 0 : 1; HasArrived(transits, seconds); transits += 2)
        {
            double wave = WaveAt(transits, seconds);
            sum += wave;
            largest = Math.Max(largest, Math.Abs(wave));
            bool isFaint = largest > 0 && Math.Abs(wave) < FaintShare * largest;
            faintWaves = isFaint ? faintWaves + 1 : 0;

            // A quantity that does not depend on the ends has no reflections.
            if (!line.IsLoaded || faintWaves == MaxFaintWaves)
            {
                break;
            }
        }

        return sum;
    }

    /// <summary>The reflection coefficient of an end; see <see cref="Ends"/>.</summary>
    private static Complex Reflection(double? ohms, Complex surgeImpedance) =>
        ohms switch
        {
            null => 0,
            double.PositiveInfinity => 1,
            _ => (ohms.Value - surgeImpedance) / (ohms.Value + surgeImpedance),
        };

    private bool HasArrived(int transits, double seconds) =>
        transits * _transitSeconds <= seconds + (Instant * _transitSeconds);

    private double WaveAt(int transits, double seconds)
    {
        double sinceFront = seconds - (transits * _transitSeconds);
        return LaplaceTime.At(
            s => WaveTransform(s, transits),
            excitation,
            sinceFront < Instant * _transitSeconds ? 0 : sinceFront,
            highestRadians: 0,
            _transitSeconds
        );
    }

    /// <summary>The transform of the wave that has passed along the line so many times, without its delay.</summary>
    private Complex WaveTransform(Complex s, int transits)
    {
        (double r, double l, double g, double c) = _totals;
        Complex seriesRoot = Complex.Sqrt(r + (s * l));
        Complex shuntRoot = Complex.Sqrt(g + (s * c));

        // This is the propagation's exponent less s times the delay, written so that the two do not cancel.
        Complex exponent =
            -transits * ((r * g) + (s * ((r * c) + (l * g)))) / ((seriesRoot * shuntRoot) + (s * _transitSeconds));
        return Complex.Exp(exponent) * EffectOfEnds(seriesRoot / shuntRoot, transits);
    }

    /// <summary>What launching, reflecting and measuring a wave multiply it by.</summary>
    private Complex EffectOfEnds(Complex surgeImpedance, int transits)
    {
        if (line.Quantity == PortQuantity.ImageTransfer)
        {
            return 1;
        }

        int roundTrips = transits / 2;
        Complex load = Reflection(line.Ends.LoadOhms, surgeImpedance);
        if (IsImpedance)
        {
            return surgeImpedance * (transits == 0 ? 1 : 2 * Complex.Pow(load, roundTrips));
        }

        Complex source = Reflection(line.Ends.SourceOhms, surgeImpedance);
        Complex launched = (1 - source) / 2;
        Complex atLoad = line.Quantity == PortQuantity.Transfer ? 1 + load : (1 - load) / surgeImpedance;
        return launched * Complex.Pow(source * load, roundTrips) * atLoad;
    }
}
