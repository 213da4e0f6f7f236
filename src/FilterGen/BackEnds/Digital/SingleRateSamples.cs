using FilterGen.BackEnds.Common;
using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Digital;

/// <summary>Runs samples through a datapath that gives an output for each input.</summary>
internal sealed class SingleRateSamples(FixedPointFilter filter) : ISampleFilter
{
    public double InputRate => filter.Design.SampleRate;

    public RateChange Rate => RateChange.None;

    public SampleWidths Widths => filter.Chain.Widths;

    public long CountOutputs(long inputs) => inputs;

    public string FindSafeGainSetting()
    {
        double safeDb = filter.Headroom.FindSafeGainDb();
        return filter.Design is ChainDesign
            ? ChainText.GainSetting(filter.Design, safeDb)
            : Invariant($"gain = {safeDb}");
    }

    public ISampleChannel Start() => new Channel(filter.Start());

    private sealed class Channel(ChainSimulator simulator) : ISampleChannel
    {
        public long Saturations => simulator.Saturations;

        public int Feed(ReadOnlySpan<int> inputs, Span<int> outputs)
        {
            inputs.CopyTo(outputs);
            simulator.Process(outputs[..inputs.Length]);
            return inputs.Length;
        }
    }
}
