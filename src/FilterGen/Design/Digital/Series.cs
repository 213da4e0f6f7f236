using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Digital;

/// <summary>Digital filters of different kinds in series, behind a delay line if there is one.</summary>
internal sealed record Series : DigitalFilter
{
    private const double SummedDecay = 1e-13;
    private const int MaxSummedSamples = 1 << 21;

    private readonly ImmutableArray<DigitalFilter> _parts;

    private Series(ImmutableArray<DigitalFilter> parts)
        : base(parts[0].SampleRate) => _parts = parts;

    public override ImmutableArray<DigitalFilter> Parts => _parts;

    public override string Convention =>
        "in series: " + string.Join("; ", _parts.Select(part => part.Convention).Distinct());

    public override int Order => _parts.Sum(part => part.Order);

    public override ImmutableArray<double> OwnGrid => [.. _parts.SelectMany(part => part.OwnGrid).Distinct().Order()];

    /// <summary>The product of some filters, which is the filter itself where there is only one.</summary>
    /// <param name="parts">At least one. None has a delay line, or is a series.</param>
    /// <param name="delay">The length of the delay line.</param>
    public static DigitalFilter Of(ImmutableArray<DigitalFilter> parts, int delay = 0) =>
        parts switch
        {
            [Cascade cascade] => cascade with { Delay = delay },
            [DigitalFilter only] when delay == 0 => only,
            _ => new Series(parts) { Delay = delay },
        };

    public override DigitalFilter Scaled(double gain) =>
        Of(_parts.SetItem(_parts.Length - 1, _parts[^1].Scaled(gain)), Delay);

    public override double SumImpulseMagnitudes()
    {
        DigitalFilter undelayed = Of(_parts);
        int count = (int)Math.Min(undelayed.CountSamplesToDecay(SummedDecay), MaxSummedSamples);
        return undelayed.TimeResponse(Excitation.Impulse, count).Sum(point => Math.Abs(point.Value));
    }

    public override double CountSamplesToDecay(double share) =>
        Delay + _parts.Sum(part => part.CountSamplesToDecay(share));

    public override ResponsePoint At(double hertz)
    {
        double db = 0;
        double degrees = -360 * (Delay * hertz / SampleRate % 1);
        double seconds = Delay / SampleRate;
        foreach (DigitalFilter part in _parts)
        {
            ResponsePoint point = part.At(hertz);
            db += point.MagnitudeDb;
            degrees += point.PhaseDegrees;
            seconds += point.GroupDelaySeconds;
        }

        return new(hertz, db, double.DegreesToRadians(degrees), seconds);
    }

    public override Func<double, double> Start()
    {
        Func<double, double>[] filters = [.. _parts.Select(part => part.Start())];
        var line = new DelayLine<double>(Delay + 1);
        return input =>
        {
            double value = line.Push(input)[^1];
            foreach (Func<double, double> filter in filters)
            {
                value = filter(value);
            }

            return value;
        };
    }
}
