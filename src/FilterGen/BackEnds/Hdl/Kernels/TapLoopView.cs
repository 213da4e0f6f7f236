using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.Emit;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Kernels;

/// <summary>What the templates of a <see cref="TapLoop"/> show.</summary>
internal sealed class TapLoopView(Net net, MacroPlace place, Convolution sum, string suffix) : MacroView(net, place)
{
    public override string VhdlDeclarations => "vhdl/taps.sbn";

    public override string VhdlStatements => "vhdl/convolution.sbn";

    public override string VhdlReset => "vhdl/convolution-reset.sbn";

    public override ImmutableArray<string> VhdlHelpers => ["fit"];

    public override string Verilog => "verilog/convolution.sbn";

    /// <summary>Follows the names in Verilog, where all loops of a core share one scope.</summary>
    public string Suffix => suffix;

    public int TapBits => sum.TapBits;

    public int Length => sum.Taps.Length;

    public int Last => Length - 1;

    /// <summary>The number of taps that symmetry does not repeat.</summary>
    public int Distinct => sum.Distinct.Length;

    public int LastDistinct => Distinct - 1;

    /// <summary>How the second half takes the products of the first; null where it has its own.</summary>
    public string? MirrorOperator
    {
        get
        {
            if (Distinct == Length)
            {
                return null;
            }

            return sum.Symmetry > 0 ? "+" : "-";
        }
    }

    /// <summary>The taps for VHDL, in which a list of one must name its index.</summary>
    public ImmutableArray<string> TapRows =>
        Distinct == 1 ? [Invariant($"0 => {sum.Taps[0]}")] : Literals.Rows(sum.Distinct);

    /// <summary>The taps for Verilog.</summary>
    public ImmutableArray<string> SizedTapRows => Literals.SizedRows(sum.Distinct, TapBits);
}
