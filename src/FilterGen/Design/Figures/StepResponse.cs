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
internal sealed class StepResponse
{
    /// <summary>How near the final value counts as settled, as a share of the whole change.</summary>
    public const double SettledWithin = 0.02;

    private const double NarrowBand = 0.05;

    // Samples to a cycle of the band edge and of the fastest pole, at which the bilinear transform follows an analog
    // filter to 1e-4.
    private const double SamplesPerEdge = 200;
    private const double SamplesPerPole = 50;
    private const int MaxSamples = 1 << 21;

    // The sharpest poles ring on for long, but too faintly to matter once the response has been settled for this many
    // times as long as it took.
    private const int SettledFor = 8;

    private readonly List<double> _values = [];
    private readonly double _interval;
    private readonly double _start;

    public StepResponse(IPrototypeDesign design)
    {
        (Characteristic characteristic, BandTransform transform, _) = design.Prototype;
        bool inverted = transform.Band.IsInverted(),
            narrow = transform.Width < NarrowBand * transform.Centre;
        BandTransform plain = narrow ? new(inverted ? Band.Highpass : Band.Lowpass, 0, transform.Width / 2) : transform;
        double fastest =
            plain.Scale * characteristic.Poles.SelectMany(pole => plain.MapRoot(pole)).Max(pole => pole.Magnitude);
        double scale = Math.PI / Math.Max(SamplesPerEdge * plain.FromPrototype(1)[^1], SamplesPerPole * fastest);
        double hertzPerUnit = design is BilinearDesign digital
            ? digital.SampleRate / Math.PI / (narrow ? 1 + (transform.Centre * transform.Centre) : 1)
            : 1;

        // A digital filter is run as it is, unless it is so oversampled that its analog twin is the same and quicker.
        bool asItIs = design is BilinearDesign && !narrow && scale <= 1;
        scale = asItIs ? 1 : scale;
        _interval = scale / (Math.PI * hertzPerUnit);
        _start = asItIs ? 0 : _interval / 2;
        var twin = new BilinearDesign(
            design.Prototype with
            {
                Transform = new(plain.Band, scale * plain.Centre, scale * plain.Width),
            },
            sampleRate: 1,
            gainDb: 0
        );

        double centre = double.AtanPi(scale * plain.Centre);
        double Gain(double cycles) => Math.Pow(10, twin.At(cycles).MagnitudeDb / 20);
        (double from, double to) = (inverted ? Gain(0.5) : 0, Gain(centre));
        Func<int, double> envelope = Envelope(twin.Coefficients, centre, isSigned: inverted || centre == 0);
        int settled = 0;
        while (_values.Count < Math.Min((SettledFor * settled) + SamplesPerEdge, MaxSamples))
        {
            _values.Add(envelope(_values.Count));
            double excess = (_values[^1] - to) / (to - from);
            (Overshoot, settled) = (
                Math.Max(Overshoot, excess),
                Math.Abs(excess) > SettledWithin ? _values.Count : settled
            );
        }

        SettlingSeconds = settled > MaxSamples / 2 ? null : _start + (settled * _interval);
    }

    /// <summary>How far the response passes its final value, as a share of the whole change.</summary>
    public double Overshoot { get; }

    /// <summary>Null where the filter rings too long to simulate.</summary>
    public double? SettlingSeconds { get; }

    /// <summary>At most about <paramref name="count"/> points, up to a time.</summary>
    public IEnumerable<TimePoint> Until(double seconds, int count)
    {
        double samples = seconds / _interval,
            stride = Math.Max(1, Math.Floor(samples / count));
        return Enumerable
            .Range(0, (int)(samples / stride) + 2)
            .Select(i => new TimePoint(
                _start + (i * stride * _interval),
                _values[(int)Math.Min(i * stride, _values.Count - 1)]
            ));
    }

    /// <summary>
    /// The output for a complex tone, sample after sample: its magnitude, or the part of it that is in phase with the
    /// tone.
    /// </summary>
    private static Func<int, double> Envelope(Cascade cascade, double cycles, bool isSigned)
    {
        (Func<double, double> real, Func<double, double> imaginary) = (cascade.Start(), cascade.Start());
        return cycles == 0
            ? _ => real(1)
            : n =>
            {
                (double sin, double cos) = double.SinCosPi(2 * cycles * n);
                Complex output = new Complex(real(cos), imaginary(sin)) * new Complex(cos, -sin);
                return isSigned ? output.Real : output.Magnitude;
            };
    }
}
