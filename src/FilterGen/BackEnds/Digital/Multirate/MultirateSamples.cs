using FilterGen.BackEnds.Common;
using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Multirate;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.BackEnds.Digital.Multirate;

/// <summary>Runs samples through a chain of kernels in which the sample rate changes.</summary>
internal sealed class MultirateSamples(MultirateDatapath datapath) : ISampleFilter
{
    private readonly RateChain _chain = datapath.Chain;

    public double InputRate => _chain.Input.SampleRate;

    public RateChange Rate => _chain.Rate;

    public SampleWidths Widths => new(_chain.InputBits, _chain.OutputBits);

    public long CountOutputs(long inputs) => _chain.CountOutputs(inputs);

    public string FindSafeGainSetting()
    {
        double safeDb = MultirateFigures.FindSafeGainDb(datapath, datapath.FindPeakGain());
        return ChainText.GainSetting(datapath.Design, safeDb);
    }

    public ISampleChannel Start() => new Channel(_chain.Start());

    private sealed class Channel(RateChainSimulator simulator) : ISampleChannel
    {
        public long Saturations => simulator.Saturations;

        public int Feed(ReadOnlySpan<int> inputs, Span<int> outputs)
        {
            int[] due = simulator.Filter(inputs);
            due.CopyTo(outputs);
            return due.Length;
        }
    }
}
