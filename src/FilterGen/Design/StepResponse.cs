namespace FilterGen.Design;

/// <summary>
/// How a design answers a step. A band filter is judged by the envelope of a tone switched on at its centre, taken as the
/// step response of the low-pass or high-pass of half its bandwidth.
/// </summary>
internal sealed class StepResponse
{
    /// <summary>How near the final value counts as settled, as a share of the whole change.</summary>
    public const double SettledWithin = 0.02;

    // Samples to a cycle of the band edge and of the fastest pole, at which the bilinear transform follows an analog filter to 1e-4.
    private const double SamplesPerEdge = 200;
    private const double SamplesPerPole = 50;
    private const int MostSamples = 1 << 21;

    private readonly double[] _values;
    private readonly double _interval;
    private readonly double _start;

    public StepResponse(IDesign design)
    {
        (Characteristic characteristic, BandTransform transform, _) = design.Prototype;
        bool inverted = transform.Band.IsInverted();
        double fastest = characteristic.Poles.Max(pole => inverted ? 1 / pole.Magnitude : pole.Magnitude);
        double width = Math.PI / Math.Max(SamplesPerEdge, SamplesPerPole * fastest);
        double hertzPerUnit = design is DigitalDesign digital ? digital.SampleRate / Math.PI / (1 + (transform.Centre * transform.Centre)) : 1;

        // A digital filter is run as it is, unless it is so oversampled that its analog twin is the same and quicker.
        bool asItIs = design is DigitalDesign && transform.Centre == 0 && transform.Width >= width;
        width = asItIs ? transform.Width : width;
        _interval = width / (Math.PI * hertzPerUnit * transform.Width / transform.Band.EdgeCount());
        _start = asItIs ? 0 : _interval / 2;
        var twin = new DigitalDesign(design.Prototype with { Transform = new(inverted ? Band.Highpass : Band.Lowpass, 0, width) }, sampleRate: 1, gainDb: 0);

        double needed = (8 / (1 - twin.Cascade.Sections.Max(section => section.PoleRadius))) + (2 * Math.Abs(twin.At(twin.PassbandCentreHz).GroupDelaySeconds));
        _values = [.. twin.TimeResponse(Excitation.Step, (int)Math.Min(needed + 8, MostSamples)).Select(point => point.Value)];

        double Gain(double cycles) => Math.Pow(10, twin.At(cycles).MagnitudeDb / 20);
        (double from, double to) = (inverted ? Gain(0.5) : 0, Gain(0));
        double Excess(double value) => (value - to) / (to - from);
        Overshoot = Math.Max(0, _values.Max(Excess));
        int lastOutside = Array.FindLastIndex(_values, value => Math.Abs(Excess(value)) > SettledWithin);
        SettlingSeconds = needed > MostSamples && lastOutside > MostSamples / 2 ? null : _start + ((lastOutside + 1) * _interval);
    }

    /// <summary>How far the response passes its final value, as a share of the whole change.</summary>
    public double Overshoot { get; }

    /// <summary>Null where the filter rings too long to simulate.</summary>
    public double? SettlingSeconds { get; }

    /// <summary>At most about <paramref name="count"/> points, up to a time.</summary>
    public IEnumerable<TimePoint> Until(double seconds, int count)
    {
        double samples = seconds / _interval, stride = Math.Max(1, Math.Floor(samples / count));
        return Enumerable.Range(0, (int)(samples / stride) + 2).Select(i => new TimePoint(_start + (i * stride * _interval), _values[(int)Math.Min(i * stride, _values.Length - 1)]));
    }
}
