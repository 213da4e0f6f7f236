using FilterGen.FixedPoint.Graph;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Kernels;

/// <summary>An FIR filter's exact sum of products. A later kernel rounds the sum.</summary>
/// <param name="sum">The whole taps.</param>
/// <param name="input">What it reads.</param>
/// <param name="fractionBits">The taps stand for their values over 2 to this power.</param>
/// <param name="suffix">Follows its names in generated code: nothing for a filter's first, then 2, 3 and so on.</param>
internal sealed class ConvolutionKernel(Convolution sum, GraphInput input, int fractionBits, string suffix = "")
    : Kernel
{
    public Convolution Sum => sum;

    public override GraphInput Input => input;

    public int FractionBits => fractionBits;

    public string Suffix => suffix;

    /// <summary>The sum, as the next kernel reads it.</summary>
    public GraphInput Output { get; } = input.Convolved($"sum{suffix}", sum.Taps, fractionBits);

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
            return Stage.Caption(Invariant($"{TapCount} of {sum.TapBits} bits{symmetry}"), Output.FractionBits);
        }
    }

    public override int FillSamples => sum.Taps.Length;

    public override int StateBits => (sum.Taps.Length - 1) * input.Range.Bits;

    public override IEnumerable<long> Constants => sum.Terms.Select(term => term.Tap);

    /// <summary>Storing the input, and a multiply and an add for each tap.</summary>
    public override int Operations => 1 + (2 * sum.Taps.Length);

    /// <summary>Only its input: the sum is the first value of the next kernel.</summary>
    public override IEnumerable<ProvedValue> Values => [ProvedValue.Of(input)];

    public override IEnumerable<FlowGraph> FlowGraphs => [FlowGraph.OfBlock(Caption, input, Output, TapCount)];

    private string TapCount => Quantity.Count(sum.Taps.Length, "tap");

    public override KernelSimulator Start(bool watchRanges) => ConvolutionSimulator.For(this, watchRanges);
}
