using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Figures;

/// <summary>
/// How a design answers a step. A band filter is judged by the envelope of a tone switched on at its centre. For a
/// narrow band that is the step response of the low-pass or high-pass of half its width, which takes far fewer samples.
/// </summary>
/// <param name="Samples">The response, until it has long settled.</param>
/// <param name="StartSeconds">The time of the first sample.</param>
/// <param name="IntervalSeconds">The time between two samples.</param>
/// <param name="Overshoot">How far the response passes its final value, as a share of the whole change.</param>
/// <param name="SettlingSeconds">Null where the filter rings too long to simulate.</param>
internal sealed record StepResponse(
    IReadOnlyList<double> Samples,
    double StartSeconds,
    double IntervalSeconds,
    double Overshoot,
    double? SettlingSeconds
)
{
    /// <summary>How near the final value counts as settled, as a share of the whole change.</summary>
    public const double SettledWithin = 0.02;

    // A band is narrow if its width is under this share of its centre.
    private const double NarrowBand = 0.05;

    // With this many samples to a cycle of the band edge and of the fastest pole, the bilinear transform follows an
    // analog filter to 1e-4.
    private const double SamplesPerEdge = 200;
    private const double SamplesPerPole = 50;
    private const int MaxSamples = 1 << 21;

    // The sharpest poles ring on for long, but too faintly to matter once the response has been settled for this many
    // times as long as it took.
    private const int SettledFor = 8;

    public static StepResponse Simulate(IPrototypeDesign design)
    {
        StandIn standIn = ChooseStandIn(design);
        BandTransform transform = standIn.Filter.Prototype.Transform;
        bool isInverted = transform.Band.IsInverted();
        double centre = double.AtanPi(transform.Centre);
        double Gain(double cycles) => Math.Pow(10, standIn.Filter.At(cycles).MagnitudeDb / 20);

        double initial = isInverted ? Gain(0.5) : 0;
        double final = Gain(centre);
        Func<int, double> envelope = Envelope(standIn.Filter.Coefficients, centre, isSigned: isInverted);

        List<double> samples = [];
        double overshoot = 0;
        int settledAt = 0;
        while (samples.Count < Math.Min((SettledFor * settledAt) + SamplesPerEdge, MaxSamples))
        {
            double sample = envelope(samples.Count);
            samples.Add(sample);
            double excess = (sample - final) / (final - initial);
            overshoot = Math.Max(overshoot, excess);
            if (Math.Abs(excess) > SettledWithin)
            {
                settledAt = samples.Count;
            }
        }

        bool hasSettled = settledAt <= MaxSamples / 2;
        double? settlingSeconds = hasSettled ? standIn.StartSeconds + (settledAt * standIn.IntervalSeconds) : null;
        return new(samples, standIn.StartSeconds, standIn.IntervalSeconds, overshoot, settlingSeconds);
    }

    /// <summary>At most about <paramref name="count"/> points, up to a time.</summary>
    public IEnumerable<TimePoint> Until(double seconds, int count)
    {
        double length = seconds / IntervalSeconds;
        double stride = Math.Max(1, Math.Floor(length / count));
        return Enumerable
            .Range(0, (int)(length / stride) + 2)
            .Select(i => i * stride)
            .Select(n => new TimePoint(
                StartSeconds + (n * IntervalSeconds),
                Samples[(int)Math.Min(n, Samples.Count - 1)]
            ));
    }

    private static StandIn ChooseStandIn(IPrototypeDesign design)
    {
        (Characteristic characteristic, BandTransform original, _) = design.Prototype;
        bool isNarrow = original.Width < NarrowBand * original.Centre;
        Band baseband = original.Band.IsInverted() ? Band.Highpass : Band.Lowpass;
        BandTransform transform = isNarrow ? new(baseband, 0, original.Width / 2) : original;

        // Frequencies are scaled to give the band edge and the fastest pole enough samples to a cycle.
        double edge = transform.FromPrototype(1)[^1];
        double fastestPole =
            transform.Scale
            * characteristic.FindPoles().SelectMany(pole => transform.MapRoot(pole)).Max(pole => pole.Magnitude);
        double scale = Math.PI / Math.Max(SamplesPerEdge * edge, SamplesPerPole * fastestPole);

        // A digital filter is run as it is, unless it is so oversampled that its analog twin is the same and quicker.
        bool runsAsItIs = design is BilinearDesign && !isNarrow && scale <= 1;
        if (runsAsItIs)
        {
            scale = 1;
        }

        // A digital design's frequencies are warped, and the warping stretches a narrow band by its slope there.
        double warpSlope = isNarrow ? 1 + (original.Centre * original.Centre) : 1;
        double hertzPerUnit = design is BilinearDesign digital ? digital.SampleRate / Math.PI / warpSlope : 1;
        double interval = scale / (Math.PI * hertzPerUnit);

        var scaled = new BandTransform(transform.Band, scale * transform.Centre, scale * transform.Width);
        AnalogDesign warped = AnalogDesign.From(design.Prototype with { Transform = scaled });
        var filter = new BilinearDesign(warped, sampleRate: 1, gainDb: 0);
        return new(filter, StartSeconds: runsAsItIs ? 0 : interval / 2, interval);
    }

    /// <summary>
    /// The output for a complex tone, sample after sample: its magnitude, or the part of it that is in phase with the
    /// tone. A tone of no frequency is a step.
    /// </summary>
    private static Func<int, double> Envelope(Cascade cascade, double cycles, bool isSigned)
    {
        Func<double, double> real = cascade.Start();
        if (cycles == 0)
        {
            return _ => real(1);
        }

        Func<double, double> imaginary = cascade.Start();
        return n =>
        {
            (double sin, double cos) = double.SinCosPi(2 * cycles * n);
            Complex output = new Complex(real(cos), imaginary(sin)) * new Complex(cos, -sin);
            return isSigned ? output.Real : output.Magnitude;
        };
    }

    /// <summary>The digital filter that is run in a design's place, and the times that its samples stand for.</summary>
    private sealed record StandIn(BilinearDesign Filter, double StartSeconds, double IntervalSeconds);
}
