namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>Where a macro stands in the text of one language.</summary>
/// <param name="Step">The place of its step in the whole pipeline.</param>
/// <param name="Input">The expression of its operand, which can stand as a factor.</param>
internal sealed record MacroPlace(int Step, string Input);

/// <summary>
/// What templates see of a macro, as <c>block.macro</c>. Each path is that of a template, which may read whatever a
/// derived class adds.
/// </summary>
internal abstract class MacroView(Net net, MacroPlace place)
{
    /// <summary>The identifier of its net.</summary>
    public string Name => net.Name;

    /// <summary>The highest bit of its net.</summary>
    public int Top => net.Bits - 1;

    /// <inheritdoc cref="MacroPlace.Step"/>
    public int Step => place.Step;

    /// <inheritdoc cref="MacroPlace.Input"/>
    public string Input => place.Input;

    /// <summary>The path of the declarations in the block's process.</summary>
    public abstract string VhdlDeclarations { get; }

    /// <summary>The path of the statements that run for each sample.</summary>
    public abstract string VhdlStatements { get; }

    /// <summary>The path of the statements that run on a reset.</summary>
    public abstract string VhdlReset { get; }

    /// <summary>The functions of templates/vhdl/helpers that it calls.</summary>
    public abstract ImmutableArray<string> VhdlHelpers { get; }

    /// <summary>The path of the Verilog that starts its block, which declares its net.</summary>
    public abstract string Verilog { get; }

    /// <summary>The path of the Verilog that ends its block, and so may read its wires; null for none.</summary>
    public virtual string? VerilogStatements => null;
}
