using FilterGen.BackEnds.Common;
using FilterGen.Design.Digital;
using FilterGen.IO.Recordings;

namespace FilterGen.Building.Recordings;

/// <summary>A target's bit-accurate simulator.</summary>
internal sealed class FixedPointChannels(ISampleFilter filter, ISampleReader reader) : ChannelFilters
{
    private readonly ISampleChannel[] _channels = [.. Enumerable.Range(0, reader.Channels).Select(_ => filter.Start())];
    private int[] _inputs = [];

    public override double InputRate => filter.InputRate;

    public override RateChange Rate => filter.Rate;

    public override int OutputBits => filter.Widths.Output;

    public override InputCodes Input { get; } = new(filter.Widths, reader);

    public override long Saturations => _channels.Sum(channel => channel.Saturations);

    public override long CountOutputs(long inputs) => filter.CountOutputs(inputs);

    public override string SaturationAdvice() => $" With {filter.FindSafeGainSetting()}, no input saturates it.";

    public override int Process(int channel, ReadOnlySpan<double> values, Span<int> codes)
    {
        if (_inputs.Length < values.Length)
        {
            _inputs = new int[values.Length];
        }

        for (int n = 0; n < values.Length; n++)
        {
            _inputs[n] = Input.Code(values[n]);
        }

        return _channels[channel].Feed(_inputs.AsSpan(0, values.Length), codes);
    }
}
