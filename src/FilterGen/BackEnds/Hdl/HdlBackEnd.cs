using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Targets;

namespace FilterGen.BackEnds.Hdl;

/// <summary>VHDL and Verilog for an FPGA.</summary>
internal sealed class HdlBackEnd : IBackEnd
{
    public static HdlBackEnd Instance { get; } = new();

    public string Kind => "hdl";

    public string Noun => "an HDL";

    public string Description => "An AXI4-Stream core in VHDL and Verilog, with benches.";

    public ImmutableArray<KeyGroup> TableKeys => [new("HDL targets", "fpga.md", HdlKeys.All)];

    public TargetFileKeys FileKeys { get; } =
        new()
        {
            Required = ["costs"],
            Exclusive = ["device", "timing"],
            OfRuns = ["pack", .. HardwareTables.CellKinds],
        };

    public Target ReadTarget(TargetFile common, TableReader file) =>
        new HdlTarget(common, HardwareTables.ReadFpga(file, file.TableOrEmpty("costs")));

    public ToolRun ReadRun(ToolRun common, TableReader table)
    {
        var run = new HdlRun(common)
        {
            Cells = [.. HardwareTables.ReadCells(table)],
            Pack = TargetFileValues.Commands(table, "pack"),
        };
        if (run.Pack.Any(command => command.IsEmpty))
        {
            table.Reject("pack", "one of these commands is empty. Remove it.");
        }

        return run;
    }
}
