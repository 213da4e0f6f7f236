using FilterGen.FixedPoint.Graph;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Kernels;

/// <summary>An FIR filter's exact sum of products. The graph after it rounds the sum.</summary>
/// <param name="sum">The whole taps.</param>
/// <param name="input">What it reads.</param>
/// <param name="fractionBits">The taps stand for their values over 2 to this power.</param>
internal sealed class ConvolutionKernel(Convolution sum, GraphInput input, int fractionBits) : Kernel
{
    public Convolution Sum => sum;

    public GraphInput Input => input;

    /// <summary>The sum, as the next kernel reads it.</summary>
    public GraphInput Output { get; } = input.Convolved("sum", sum.Taps);

    /// <summary>A sentence for comments.</summary>
    public string Caption
    {
        get
        {
            string symmetry = sum.Symmetry switch
            {
                > 0 => ", symmetric",
                < 0 => ", antisymmetric",
                _ => "",
            };
            return Stage.Caption(Invariant($"{TapCount} of {sum.TapBits} bits{symmetry}"), fractionBits);
        }
    }

    public override int FillSamples => sum.Taps.Length;

    public override int StateBits => (sum.Taps.Length - 1) * input.Range.Bits;

    public override IEnumerable<long> Constants => sum.Terms.Select(term => term.Tap);

    /// <summary>Storing the input, and a multiply and an add for each tap.</summary>
    public override int Operations => 1 + (2 * sum.Taps.Length);

    /// <summary>Only its input: the sum is the first value of the next kernel.</summary>
    public override IEnumerable<ProvedValue> Values => [new(input.Name, input.Range, input.Range.Magnitude)];

    public override IEnumerable<FlowGraph> FlowGraphs =>
        [
            new(
                Caption,
                [
                    new(input.Name, FlowRole.Input, "in", input.Range.Bits),
                    new(Output.Name, FlowRole.Output, TapCount, Output.Range.Bits),
                ],
                [new(From: 0, To: 1, Weight: 1)]
            ),
        ];

    private string TapCount => Quantity.Count(sum.Taps.Length, "tap");

    public override KernelSimulator Start(bool watchRanges) => ConvolutionSimulator.For(this, watchRanges);
}
