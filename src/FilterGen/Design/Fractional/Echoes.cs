using System.Numerics;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Fractional;

/// <summary>
/// A true line's response in time, as the sum of the waves that have arrived. Each is the one before, reflected at both
/// ends and sent down the line twice more. Without its delay each has a smooth transform, so fronts stay sharp.
/// </summary>
internal sealed class Echoes(Line line, Excitation excitation)
{
    private const double Faint = 1e-11;

    // A sample at the very instant of a front is taken just after it.
    private const double Instant = 1e-9;

    private readonly LineTotals _totals = line.Totals;
    private readonly double _transit = line.DelaySeconds;

    public double At(double seconds)
    {
        if (_transit == 0)
        {
            return LaplaceTime.At(s => line.Value(s).UnscaledValue, excitation, seconds, 0, line.SettlingSeconds);
        }

        double sum = 0,
            largest = 0;
        bool isImpedance = line.Quantity is PortQuantity.InputImpedance or PortQuantity.ImageImpedance;
        for (
            int transits = isImpedance ? 0 : 1, faint = 0;
            transits * _transit <= seconds + (Instant * _transit) && faint < 3 && (line.IsLoaded || transits < 2);
            transits += 2
        )
        {
            double since = seconds - (transits * _transit),
                wave = LaplaceTime.At(
                    s => Wave(s, transits),
                    excitation,
                    since < Instant * _transit ? 0 : since,
                    0,
                    _transit
                );
            (sum, largest) = (sum + wave, Math.Max(largest, Math.Abs(wave)));
            faint = largest > 0 && Math.Abs(wave) < Faint * largest ? faint + 1 : 0;
        }

        return sum;
    }

    /// <summary>The wave that has passed along the line so many times, without its delay.</summary>
    private Complex Wave(Complex s, int transits)
    {
        (double r, double l, double g, double c) = _totals;
        Complex seriesRoot = Complex.Sqrt(r + (s * l)),
            shuntRoot = Complex.Sqrt(g + (s * c)),
            surge = seriesRoot / shuntRoot;
        Complex Reflection(double? ohms) =>
            ohms switch
            {
                null => 0,
                double.PositiveInfinity => 1,
                _ => (ohms.Value - surge) / (ohms.Value + surge),
            };

        // The exponent less s times the delay, written so that the two do not cancel.
        Complex loss = Complex.Exp(
            -transits * ((r * g) + (s * ((r * c) + (l * g)))) / ((seriesRoot * shuntRoot) + (s * _transit))
        );
        (Complex source, Complex load) = (Reflection(line.Ends.SourceOhms), Reflection(line.Ends.LoadOhms));
        return loss
            * line.Quantity switch
            {
                PortQuantity.ImageTransfer => 1,
                PortQuantity.ImageImpedance or PortQuantity.InputImpedance => surge
                    * (transits == 0 ? 1 : 2 * Complex.Pow(load, transits / 2)),
                var quantity => (1 - source)
                    / 2
                    * Complex.Pow(source * load, transits / 2)
                    * (quantity == PortQuantity.Transfer ? 1 + load : (1 - load) / surge),
            };
    }
}
