using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;
using FilterGen.Numerics.Series;

namespace FilterGen.Design.Fractional;

/// <summary>The exact response of a power series in the unit delay, times a gain.</summary>
internal sealed class SampledResponse(
    PowerSeries series,
    double sampleRate,
    double gainDb,
    FrequencyRange view,
    double delaySeconds
) : ExactResponse(view, delaySeconds)
{
    /// <summary>The series, with the gain in it.</summary>
    public PowerSeries Series { get; } = Math.Pow(10, gainDb / 20) * series;

    /// <summary>The sample rate, which this kind of response always has.</summary>
    public double Rate => sampleRate;

    public override double? SampleRate => sampleRate;

    public override double GainDb => gainDb;

    private Func<DelayPoint, Jet> Function => field ??= Series.Node.Compile();

    /// <summary>A step is summed in the formula, where rounding cannot pile up.</summary>
    public override IEnumerable<TimePoint> TimeResponse(Excitation excitation, int count)
    {
        PowerSeries output = excitation == Excitation.Step ? Series * PowerSeries.Factor(1, -1) : Series;
        return output.Weights(count).Select((weight, n) => new TimePoint(n / sampleRate, weight));
    }

    protected override Jet Evaluate(double hertz) => Function(new(0, -hertz / sampleRate));

    protected override double DelayOf(Jet value) => value.LogSlope.Real / sampleRate;
}
