using FilterGen.Emit;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Views;

/// <summary>
/// The taps as a table and a loop. It takes the sum in transposed form, with one adder between any two registers.
/// </summary>
internal sealed class HdlConvolution(Convolution sum, string name, int bits)
{
    public string Name => name;

    public int Top => bits - 1;

    public int TapBits => sum.TapBits;

    public int Length => sum.Taps.Length;

    public int Last => Length - 1;

    public int Distinct => sum.Distinct.Length;

    public int LastDistinct => Distinct - 1;

    /// <summary>How the second half takes the products of the first; null where it has its own.</summary>
    public string? MirrorOperator =>
        Distinct == Length ? null
        : sum.Symmetry > 0 ? "+"
        : "-";

    /// <summary>For VHDL, in which a list of one must name its index.</summary>
    public ImmutableArray<string> TapRows =>
        Distinct == 1 ? [Invariant($"0 => {sum.Taps[0]}")] : Literals.Rows(sum.Distinct);

    /// <summary>For Verilog.</summary>
    public ImmutableArray<string> SizedTapRows => Literals.SizedRows(sum.Distinct, TapBits);
}
