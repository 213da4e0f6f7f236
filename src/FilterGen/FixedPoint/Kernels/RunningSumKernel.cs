using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Kernels;

/// <summary>
/// The exact sum of the last N inputs, kept up to date: y[n] = y[n-1] - x[n-N] + x[n]. Whole numbers add without error,
/// so it never drifts. The difference is itself a sum of N - 1 inputs, and lies inside the range of the output.
/// </summary>
/// <param name="length">The number N; at least 2.</param>
/// <param name="input">What it reads.</param>
/// <param name="suffix">Follows its names in generated code: nothing for a filter's first, then 2, 3 and so on.</param>
internal sealed class RunningSumKernel(int length, GraphInput input, string suffix) : Kernel
{
    public int Length => length;

    public override GraphInput Input => input;

    public string Suffix => suffix;

    /// <summary>The sum, as the next kernel reads it.</summary>
    public GraphInput Output { get; } =
        input.Next(
            $"total{suffix}",
            input.Range * length,
            input.Response.Summed(length),
            input.Error.Through(length, length),
            moreFractionBits: (int)Math.Round(Math.Log2(length))
        );

    /// <summary>A sentence for comments.</summary>
    public string Caption =>
        Invariant($"The sum of the last {length} inputs: the oldest leaves it, and the newest joins it.");

    public override int FillSamples => length;

    public override int StateBits => (length * input.Range.Bits) + Output.Range.Bits;

    public override IEnumerable<long> Constants => [];

    /// <summary>A load, a store, a subtraction and an addition.</summary>
    public override int Operations => 4;

    /// <summary>Only its input: the sum is the first value of the next kernel.</summary>
    public override IEnumerable<ProvedValue> Values => [ProvedValue.Of(input)];

    public override IEnumerable<FlowGraph> FlowGraphs =>
        [FlowGraph.OfBlock(Caption, input, Output, Invariant($"sum of {length}"))];

    public override KernelSimulator Start(bool watchRanges) => new Simulator(length, watchRanges);

    private sealed class Simulator(int length, bool watchRanges) : KernelSimulator
    {
        private readonly long[] _ring = new long[length];
        private readonly RangeWatch _inputs = new();
        private int _oldest;
        private long _sum;

        public override IEnumerable<ValueRange> Seen => [_inputs.Range];

        public override void Process(long[] block, int count)
        {
            if (watchRanges)
            {
                _inputs.Watch(block.AsSpan(0, count));
            }

            for (int n = 0; n < count; n++)
            {
                _sum = _sum - _ring[_oldest] + block[n];
                _ring[_oldest] = block[n];
                _oldest = _oldest + 1 == length ? 0 : _oldest + 1;
                block[n] = _sum;
            }
        }
    }
}
