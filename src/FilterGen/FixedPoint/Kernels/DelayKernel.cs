using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Kernels;

/// <summary>A delay line: y[n] = x[n - length]. It changes no value, so no proof needs to know of it.</summary>
/// <param name="length">The delay in samples; at least 1.</param>
/// <param name="input">What it reads.</param>
internal sealed class DelayKernel(int length, GraphInput input) : Kernel
{
    public override GraphInput Input => input;

    public override int Delay => length;

    public override int FillSamples => length;

    public override int StateBits => length * input.Range.Bits;

    public override IEnumerable<long> Constants => [];

    public override int Operations => 0;

    public override IEnumerable<ProvedValue> Values => [];

    public override IEnumerable<FlowGraph> FlowGraphs => [];

    public override KernelSimulator Start(bool watchRanges) => new Simulator(length);

    private sealed class Simulator(int length) : KernelSimulator
    {
        private readonly long[] _ring = new long[length];
        private int _oldest;

        public override IEnumerable<ValueRange> Seen => [];

        public override void Process(long[] block, int count)
        {
            for (int n = 0; n < count; n++)
            {
                (block[n], _ring[_oldest]) = (_ring[_oldest], block[n]);
                _oldest = (_oldest + 1) % length;
            }
        }
    }
}
