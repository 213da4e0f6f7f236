using System.Numerics;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Digital;

/// <summary>
/// How closely a built digital filter Hq follows its design H. Both are complex, so the phase counts:
/// Db = -20 log10(max |Hq - H| / max |H|), over all frequencies.
/// </summary>
/// <param name="Db">At most <see cref="ExactDb"/>.</param>
/// <param name="WorstHz">Where |Hq - H| is greatest.</param>
internal readonly record struct Fidelity(double Db, double WorstHz)
{
    /// <summary>Stands for an exact match: doubles cannot show a smaller error.</summary>
    public const double ExactDb = 300;

    // The grid is so fine that a peak is never this much higher than the point beside it.
    private const double HiddenRatio = 1.25;

    public override string ToString() => Text(Db);

    /// <summary>Rounded down to a tenth of a decibel, so that the text never claims more than was reached.</summary>
    public static string Text(double db) => Invariant($"{Math.Floor(10 * db) / 10:0.0} dB");

    public static Fidelity Measure(DigitalDesign design, DigitalFilter built)
    {
        double Error(double hertz) => (built.At(hertz).Gain - design.Coefficients.At(hertz).Gain).Magnitude;

        (double worstHz, double error) = HighestPeak(Error, design.GridFor(built));
        return new(Math.Min(20 * Math.Log10(design.FindPeakGain() / error), ExactDb), worstHz);
    }

    /// <summary>The greatest errors of gain and phase in the passband, which are what an engineer measures.</summary>
    /// <param name="design">The filter that was wanted.</param>
    /// <param name="built">The filter that was built.</param>
    /// <param name="mask">
    /// Without one, the passband is the design's own, or where that is within 3 dB of its peak.
    /// </param>
    public static Deviation InPassband(DigitalDesign design, DigitalFilter built, Mask? mask)
    {
        ImmutableArray<double> grid = design.GridFor(built);
        double halfPower = design.FindPeakGain() / Math.Sqrt(2);
        Complex Wanted(double hertz) => design.Coefficients.At(hertz).Gain;

        ImmutableArray<FrequencyRange> bands = mask?.Passbands ?? design.Passbands;
        IEnumerable<double> passband = bands.IsEmpty
            ? grid.Where(hertz => Wanted(hertz).Magnitude >= halfPower)
            : bands.SelectMany(band => band.PointsOf(grid));
        return Deviation.Worst(passband.Select(hertz => Deviation.Between(built.At(hertz).Gain, Wanted(hertz))));
    }

    /// <summary>Refines only the peaks that could be the highest, since a long FIR filter has thousands.</summary>
    private static (double At, double Value) HighestPeak(Func<double, double> function, ImmutableArray<double> grid)
    {
        double[] values = [.. grid.Select(function)];
        (double At, double Value) best = grid.Zip(values).MaxBy(point => point.Second);
        bool MayBeHighest(double _, double value) => value * HiddenRatio > best.Value;
        foreach ((double At, double Value) peak in ScalarSearch.Peaks(function, grid, values, MayBeHighest, steps: 16))
        {
            if (peak.Value > best.Value)
            {
                best = peak;
            }
        }

        return best;
    }
}
