using FilterGen.FixedPoint.Graph;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Kernels;

/// <summary>Drops low bits that the next kernel need not store or multiply: y[n] = floor(x[n] / 2^bits).</summary>
/// <param name="bits">From 1 to 62.</param>
/// <param name="input">What it reads.</param>
internal sealed class ShiftKernel(int bits, GraphInput input) : Kernel
{
    public int Bits => bits;

    public override GraphInput Input => input;

    public GraphInput Output { get; } = Shifted(input, bits);

    /// <summary>A sentence for comments.</summary>
    public string Caption => Stage.Caption($"Drop {Quantity.Count(bits, "bit")}", Output.FractionBits);

    public override int StateBits => 0;

    public override IEnumerable<long> Constants => [];

    public override int Operations => 1;

    public override IEnumerable<ProvedValue> Values => [ProvedValue.Of(input)];

    public override IEnumerable<FlowGraph> FlowGraphs => [FlowGraph.OfBlock(Caption, input, Output, "shifted")];

    public override KernelSimulator Start(bool watchRanges) => new Simulator(bits, watchRanges);

    private static GraphInput Shifted(GraphInput input, int bits)
    {
        double scale = Math.ScaleB(1, -bits);
        ErrorRange error = input.Error.Through(scale, scale) + new ErrorRange(scale - 1, 0);
        return input.Next($"{input.Name}_top", input.Range >> bits, input.Response.Scaled(scale), error, -bits);
    }

    private sealed class Simulator(int bits, bool watchRanges) : KernelSimulator
    {
        private readonly RangeWatch _inputs = new();

        public override IEnumerable<ValueRange> Seen => [_inputs.Range];

        public override void Process(long[] block, int count)
        {
            if (watchRanges)
            {
                _inputs.Watch(block.AsSpan(0, count));
            }

            for (int n = 0; n < count; n++)
            {
                block[n] >>= bits;
            }
        }
    }
}
