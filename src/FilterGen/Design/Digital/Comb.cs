using System.Numerics;

namespace FilterGen.Design.Digital;

/// <summary>
/// A first-order filter in z^N, whose response repeats at every multiple of the sample rate over N:
/// y[n] = Gain (x[n] + Sign x[n-N]) + Pole y[n-N].
/// </summary>
/// <param name="Period">The delay N.</param>
/// <param name="Sign">-1 for a notch at each of those frequencies, and 1 for a peak.</param>
/// <param name="Pole">Between -1 and 1. The nearer 1, the narrower each notch or peak.</param>
/// <param name="Gain">The factor of the numerator.</param>
/// <param name="SampleRate">In hertz.</param>
internal sealed record Comb(int Period, int Sign, double Pole, double Gain, double SampleRate)
    : DigitalFilter(SampleRate)
{
    // The grid comes this near to each tooth, as a share of the distance to its half-power point.
    private const double NearestShare = 0.2;

    public override string Convention => "y[n] = b0 x[n] + b1 x[n-N] - a1 y[n-N]";

    public override int Order => Period;

    /// <summary>The filter in z^N.</summary>
    public Section Section => new(Gain, Sign * Gain, 0, -Pole, 0);

    public double FundamentalHz => SampleRate / Period;

    /// <summary>The width of each notch or peak between its half-power points.</summary>
    public double BandwidthHz => 2 * FundamentalHz * double.AtanPi(WarpedWidth);

    /// <summary>
    /// The half-power point w on the axis t = tan(pi f N / fs), where a notch is j t / (j t + w) and a peak is
    /// w / (j t + w).
    /// </summary>
    public double WarpedWidth => (1 - Pole) / (1 + Pole);

    /// <summary>The greatest gain at any frequency.</summary>
    public double PeakGain => 2 * Math.Abs(Gain) / (1 - (Sign * Pole));

    /// <summary>A comb with a greatest gain of 1.</summary>
    public static Comb Of(int period, int sign, double pole, double sampleRate) =>
        new(period, sign, pole, Gain: (1 - (sign * pole)) / 2, sampleRate);

    /// <summary>The <see cref="Pole"/> for a bandwidth, which must be under the fundamental.</summary>
    public static double PoleFor(double bandwidthHz, double fundamentalHz)
    {
        double warpedWidth = double.TanPi(bandwidthHz / fundamentalHz / 2);
        return (1 - warpedWidth) / (1 + warpedWidth);
    }

    /// <summary>Frequencies in hertz that show every notch and peak.</summary>
    public ImmutableArray<double> MakeGrid()
    {
        // On the warped axis, these double from well inside the narrower of the tooth and the gap to well outside.
        double nearest = NearestShare * Math.Min(WarpedWidth, 1);
        double farthest = Math.Max(WarpedWidth, 1) / NearestShare;
        List<double> offsets = [0, 0.5];
        for (double warped = nearest; warped < farthest; warped *= 2)
        {
            offsets.Add(double.AtanPi(warped));
            offsets.Add(1 - double.AtanPi(warped));
        }

        offsets.Sort();
        IEnumerable<double> teeth = Enumerable
            .Range(0, (Period / 2) + 1)
            .SelectMany(tooth => offsets.Select(offset => tooth + offset));
        return
        [
            .. teeth.TakeWhile(tooth => 2 * tooth < Period).Select(tooth => tooth * SampleRate / Period),
            SampleRate / 2,
        ];
    }

    public override Comb Scaled(double gain) => this with { Gain = Gain * gain };

    public override double SumImpulseMagnitudes() =>
        Math.Abs(Gain) * (1 + (Math.Abs(Pole + Sign) / (1 - Math.Abs(Pole))));

    public override double CountSamplesToDecay(double share) =>
        Period * (2 + (Math.Log(share) / Math.Log(Math.Abs(Pole))));

    public override ResponsePoint At(double hertz)
    {
        (Complex gain, double periods) = Section.At(hertz * Period / SampleRate);
        return new(hertz, 20 * Math.Log10(gain.Magnitude), gain.Phase, periods * Period / SampleRate);
    }

    public override Func<double, double> Start()
    {
        double[] ring = new double[Period];
        int place = 0;
        return input =>
        {
            double output = (Gain * input) + ring[place];
            double state = (Sign * Gain * input) + (Pole * output);
            ring[place] = Math.Abs(state) < MinState ? 0 : state;
            place = (place + 1) % Period;
            return output;
        };
    }
}
