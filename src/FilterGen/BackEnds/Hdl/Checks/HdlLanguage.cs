namespace FilterGen.BackEnds.Hdl.Checks;

/// <summary>A language that a core is written in.</summary>
internal enum HdlLanguage
{
    Vhdl,
    Verilog,
}
