using System.Numerics;
using FilterGen.FixedPoint.Guarantees;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace FilterGen.BackEnds.Digital.Checks;

/// <summary>
/// Where in frequency a datapath's error lies, for white noise at its input, by Welch's method with a Hann window. A
/// level is the rms that white noise of that density would have, in dB over one LSB; rounding an exact output gives
/// -10.8 dB everywhere.
/// </summary>
/// <param name="Output">The spectrum of the output itself.</param>
/// <param name="FromDesign">The output less the double-precision design's.</param>
/// <param name="FromRounded">
/// The output less that of the exact filter with the rounded coefficients, which leaves the noise.
/// </param>
internal sealed record ErrorSpectrum(
    ImmutableArray<(double Hertz, double Db)> Output,
    ImmutableArray<(double Hertz, double Db)> FromDesign,
    ImmutableArray<(double Hertz, double Db)> FromRounded
)
{
    // The segments overlap by half.
    private const int SegmentLength = 4096;
    private const int Segments = 11;
    private const int BandsInAnOctave = 12;

    // The window spreads a constant offset over the two lowest bins.
    private const int FirstBin = 2;

    private static readonly double[] Taper = Window.HannPeriodic(SegmentLength);

    public static ErrorSpectrum Measure(FixedPointFilter filter)
    {
        int skipped = filter.Chain.FillSamples;
        double inputLsb = filter.Chain.Widths.InputLsb;
        int[] input = WhiteNoise(filter, skipped + ((Segments + 1) * SegmentLength / 2));
        int[] output = filter.Start().Filter(input);
        ImmutableArray<(double, double)> Against(Func<double, double> reference)
        {
            double[] difference = [.. input.Select((sample, n) => output[n] - reference(sample * inputLsb))];
            return Levels(difference[skipped..], filter.Design.SampleRate);
        }

        return new(Against(_ => 0), Against(filter.Design.Coefficients.Start()), Against(filter.Quantised.Start()));
    }

    /// <summary>
    /// It peaks at a quarter of full scale, or lower where the filter would lift that until it saturates.
    /// </summary>
    private static int[] WhiteNoise(FixedPointFilter filter, int length)
    {
        double lift = Math.Max(Math.Pow(10, filter.Design.FindPeakDb() / 20), 1);
        double peak = Math.Max((double)filter.Datapath.InputRange.Max / 4 / lift, 1);
        var random = new Random(1);
        return [.. Enumerable.Range(0, length).Select(_ => (int)Math.Round(peak * ((2 * random.NextDouble()) - 1)))];
    }

    private static ImmutableArray<(double, double)> Levels(double[] samples, double sampleRate)
    {
        double[] power = new double[SegmentLength / 2];
        for (int start = 0; start + SegmentLength <= samples.Length; start += SegmentLength / 2)
        {
            Complex[] bins = [.. Taper.Select((weight, n) => new Complex(weight * samples[start + n], 0))];
            Fourier.Forward(bins, FourierOptions.Matlab);
            power = [.. power.Zip(bins, (sum, bin) => sum + bin.MagnitudeSquared())];
        }

        double windowEnergy = Segments * Taper.Sum(weight => weight * weight);
        return
        [
            .. from bin in Enumerable.Range(FirstBin, power.Length - FirstBin)
            group bin by (int)(BandsInAnOctave * Math.Log2(bin)) into band
            let hertz = band.Average() * sampleRate / SegmentLength
            select (hertz, 10 * Math.Log10(band.Average(bin => power[bin]) / windowEnergy)),
        ];
    }
}
