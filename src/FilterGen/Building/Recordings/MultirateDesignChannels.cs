using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.IO.Recordings;

namespace FilterGen.Building.Recordings;

/// <summary>A design with changes of rate, in double precision. Only its output is rounded, to so many bits.</summary>
internal sealed class MultirateDesignChannels(Equivalent design, ISampleReader reader, int bits) : ChannelFilters
{
    // The stages take so many inputs at a time, since one in the middle may make thousands of each.
    private const int MaxInputs = 256;

    private readonly Quantiser _output = new(bits, reader.Bits);

    private readonly Func<IEnumerable<double>, List<double>>[] _channels =
    [
        .. Enumerable.Range(0, reader.Channels).Select(_ => design.StartStages()),
    ];

    public override double InputRate => design.InputRate;

    public override RateChange Rate => design.Rate;

    public override int OutputBits => bits;

    public override long Saturations => _output.Clipped;

    public override long CountOutputs(long inputs) =>
        design.Stages.Aggregate(inputs, (count, stage) => stage.Rate.CountOutputs(count));

    public override int Process(int channel, ReadOnlySpan<double> values, Span<int> codes)
    {
        int count = 0;
        for (int start = 0; start < values.Length; start += MaxInputs)
        {
            double[] inputs = [.. values.Slice(start, Math.Min(MaxInputs, values.Length - start))];
            foreach (double output in _channels[channel](inputs))
            {
                codes[count] = _output.Code(output);
                count++;
            }
        }

        return count;
    }
}
