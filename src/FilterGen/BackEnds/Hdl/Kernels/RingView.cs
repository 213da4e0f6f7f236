using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Nets;

namespace FilterGen.BackEnds.Hdl.Kernels;

/// <summary>What the templates of a <see cref="Ring"/> show.</summary>
internal sealed class RingView(Net net, MacroPlace place, int length) : MacroView(net, place)
{
    public override string VhdlDeclarations => "vhdl/ring-variables.sbn";

    public override string VhdlStatements => "vhdl/ring.sbn";

    public override string VhdlReset => "vhdl/ring-reset.sbn";

    public override ImmutableArray<string> VhdlHelpers => ["fit"];

    public override string Verilog => "verilog/ring-words.sbn";

    public override string VerilogStatements => "verilog/ring.sbn";

    /// <summary>The number of words.</summary>
    public int Length => length;

    public int LastAddress => length - 1;

    /// <summary>The highest bit of an address.</summary>
    public int AddressTop => Counter.BitsFor(length) - 1;
}
