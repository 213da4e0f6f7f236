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
internal sealed class ErrorSpectrum
{
    private const int Segment = 4096;
    private const int Segments = 11;
    private const int BandsInAnOctave = 12;

    private static readonly double[] Taper = Window.HannPeriodic(Segment);

    public ErrorSpectrum(FixedPointFilter filter)
    {
        // A quarter of full scale, and less where the filter would lift that until it saturates.
        (var random, int skipped) = (new Random(1), filter.Chain.FillSamples);
        double peak = Math.Max(
            (double)filter.Datapath.SampleRange.Max / 4 / Math.Max(Math.Pow(10, filter.Design.PeakDb / 20), 1),
            1
        );
        int[] input =

            [
                .. Enumerable
                    .Range(0, skipped + ((Segments + 1) * Segment / 2))
                    .Select(_ => (int)Math.Round(peak * ((2 * random.NextDouble()) - 1))),
            ],
            output = filter.Start().Filter(input);
        double[] Less(Func<double, double> linear) =>
            [.. input.Select((sample, n) => output[n] - linear(sample)).ToArray().Skip(skipped)];
        ImmutableArray<(double, double)> Of(double[] samples) => Levels(samples, filter.Design.SampleRate);
        (Output, FromDesign, FromRounded) = (
            Of(Less(_ => 0)),
            Of(Less(filter.Design.Coefficients.Start())),
            Of(Less(filter.Quantised.Start()))
        );
    }

    public ImmutableArray<(double Hertz, double Db)> Output { get; }

    /// <summary>The output less the double-precision design's.</summary>
    public ImmutableArray<(double Hertz, double Db)> FromDesign { get; }

    /// <summary>
    /// The output less that of the exact filter with the rounded coefficients, which leaves the noise.
    /// </summary>
    public ImmutableArray<(double Hertz, double Db)> FromRounded { get; }

    private static ImmutableArray<(double, double)> Levels(double[] samples, double sampleRate)
    {
        double[] power = new double[Segment / 2];
        for (int start = 0; start + Segment <= samples.Length; start += Segment / 2)
        {
            Complex[] bins = [.. Taper.Select((weight, n) => new Complex(weight * samples[start + n], 0))];
            Fourier.Forward(bins, FourierOptions.Matlab);
            power = [.. power.Zip(bins, (sum, bin) => sum + bin.MagnitudeSquared())];
        }

        // The two lowest bins hold the offset.
        double scale = Segments * Taper.Sum(weight => weight * weight);
        return
        [
            .. Enumerable
                .Range(2, power.Length - 2)
                .GroupBy(bin => (int)(BandsInAnOctave * Math.Log2(bin)))
                .Select(band =>
                    (band.Average() * sampleRate / Segment, 10 * Math.Log10(band.Average(bin => power[bin]) / scale))
                ),
        ];
    }
}
