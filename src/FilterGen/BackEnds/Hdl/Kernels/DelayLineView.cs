using FilterGen.BackEnds.Hdl.Devices;

namespace FilterGen.BackEnds.Hdl.Kernels;

/// <summary>What the templates of a delay line show.</summary>
internal sealed class DelayLineView(int length) : InputStageView
{
    public override string VhdlDeclarations => "vhdl/delay-line-signals.sbn";

    public override string VhdlStatements => "vhdl/delay-line.sbn";

    public override string Verilog => "verilog/delay-line.sbn";

    /// <summary>The delay in samples.</summary>
    public int Length => length;

    public int LastAddress => length - 1;

    /// <summary>The highest bit of an address.</summary>
    public int AddressTop => Counter.BitsFor(length) - 1;
}
