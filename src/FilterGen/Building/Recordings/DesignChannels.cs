using FilterGen.Design.Digital;
using FilterGen.IO.Recordings;

namespace FilterGen.Building.Recordings;

/// <summary>A design at one rate, in double precision. Only its output is rounded, to so many bits.</summary>
internal sealed class DesignChannels(DigitalFilter design, ISampleReader reader, int bits) : ChannelFilters
{
    private readonly Quantiser _output = new(bits, reader.Bits);

    private readonly Func<double, double>[] _channels =
    [
        .. Enumerable.Range(0, reader.Channels).Select(_ => design.Start()),
    ];

    public override double InputRate => design.SampleRate;

    public override RateChange Rate => RateChange.None;

    public override int OutputBits => bits;

    public override long Saturations => _output.Clipped;

    public override long CountOutputs(long inputs) => inputs;

    public override int Process(int channel, ReadOnlySpan<double> values, Span<int> codes)
    {
        Func<double, double> filter = _channels[channel];
        for (int n = 0; n < values.Length; n++)
        {
            codes[n] = _output.Code(filter(values[n]));
        }

        return values.Length;
    }
}
