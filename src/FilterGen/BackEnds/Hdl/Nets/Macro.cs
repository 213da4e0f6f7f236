using FilterGen.BackEnds.Hdl.Devices;

namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>
/// A function of one operand, with any memory of its own, that templates write as a whole and that is not made of
/// nets. It stands first in its block and takes one step. Its cells cannot be counted, so it is used only where the
/// target names no device.
/// </summary>
internal abstract class Macro
{
    /// <summary>About how many operations an HDL simulator evaluates for a sample.</summary>
    public abstract int Evaluations { get; }

    /// <summary>The size of its memory, where it drives this net.</summary>
    public abstract int StateBits(Net net);

    /// <summary>The time from its operand to this net.</summary>
    public abstract double DelayNs(Net net, Timing timing);

    public abstract Resources EstimateArea(Net net, HardwarePrices prices);

    /// <summary>Makes a simulator at rest, which takes each input in turn and gives its output.</summary>
    public abstract Func<long, long> Start();

    public abstract MacroView Show(Net net);
}

/// <summary>
/// What templates see of a macro, as <c>block.macro</c>. Each path is that of a template, which may read whatever a
/// derived class adds.
/// </summary>
internal abstract class MacroView
{
    /// <summary>The path of the declarations in the block's process.</summary>
    public abstract string VhdlDeclarations { get; }

    /// <summary>The path of the statements that run for each sample.</summary>
    public abstract string VhdlStatements { get; }

    /// <summary>The path of the statements that run on a reset.</summary>
    public abstract string VhdlReset { get; }

    /// <summary>The functions of templates/vhdl/helpers that it calls.</summary>
    public abstract ImmutableArray<string> VhdlHelpers { get; }

    /// <summary>The path of all its Verilog.</summary>
    public abstract string Verilog { get; }
}
