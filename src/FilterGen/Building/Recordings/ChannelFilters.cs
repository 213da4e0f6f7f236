using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.IO.Recordings;

namespace FilterGen.Building.Recordings;

/// <summary>One copy of a filter for each channel of a recording. It takes values and gives integer codes.</summary>
internal abstract class ChannelFilters(Quantiser input)
{
    /// <summary>What makes codes of the recording's values, for a filter that needs codes.</summary>
    public Quantiser Input => input;

    /// <summary>How many outputs have saturated, in all channels.</summary>
    public abstract long Saturations { get; }

    /// <summary>A sentence on how to avoid saturation, after a space; empty if none is known.</summary>
    public virtual string SaturationAdvice() => "";

    /// <summary>Filters the next values of one channel.</summary>
    public abstract void Process(int channel, ReadOnlySpan<double> values, Span<int> codes);
}

/// <summary>A target's bit-accurate simulator.</summary>
internal sealed class FixedPointChannels(FixedPointFilter filter, ISampleReader reader)
    : ChannelFilters(new Quantiser(filter.Chain.SampleBits, reader.Bits))
{
    private readonly ChainSimulator[] _channels = [.. Enumerable.Range(0, reader.Channels).Select(_ => filter.Start())];

    public override long Saturations => _channels.Sum(channel => channel.Saturations);

    public override string SaturationAdvice()
    {
        double safeDb = filter.Headroom.FindSafeGainDb();
        string setting =
            filter.Design is ChainDesign ? ChainText.GainSetting(filter.Design, safeDb) : Invariant($"gain = {safeDb}");
        return $" With {setting}, no input saturates it.";
    }

    public override void Process(int channel, ReadOnlySpan<double> values, Span<int> codes)
    {
        for (int n = 0; n < values.Length; n++)
        {
            codes[n] = Input.Code(values[n]);
        }

        _channels[channel].Process(codes[..values.Length]);
    }
}

/// <summary>The design in double precision. Only its output is rounded, to so many bits.</summary>
internal sealed class DesignChannels(DigitalDesign design, ISampleReader reader, int bits)
    : ChannelFilters(new Quantiser(bits, reader.Bits))
{
    private readonly Quantiser _output = new(bits, fromBits: null);
    private readonly Func<double, double>[] _channels =
    [
        .. Enumerable.Range(0, reader.Channels).Select(_ => design.Coefficients.Start()),
    ];

    public override long Saturations => _output.Clipped;

    public override void Process(int channel, ReadOnlySpan<double> values, Span<int> codes)
    {
        Func<double, double> filter = _channels[channel];
        for (int n = 0; n < values.Length; n++)
        {
            codes[n] = _output.Code(filter(values[n]));
        }
    }
}
