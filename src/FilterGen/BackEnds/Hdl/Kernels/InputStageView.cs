namespace FilterGen.BackEnds.Hdl.Kernels;

/// <summary>
/// What templates see of an input stage, as <c>input_stage</c>. Each path is that of a template, which may read
/// whatever a derived class adds. The stage reads <c>s_axis_tdata</c> when <c>taking</c> is high.
/// </summary>
internal abstract class InputStageView
{
    /// <summary>The path of its declarations in VHDL.</summary>
    public abstract string VhdlDeclarations { get; }

    /// <summary>The path of its concurrent statements in VHDL, which drive <c>sample_q</c>.</summary>
    public abstract string VhdlStatements { get; }

    /// <summary>The path of all its Verilog, which declares and drives <c>sample_q</c>.</summary>
    public abstract string Verilog { get; }
}
