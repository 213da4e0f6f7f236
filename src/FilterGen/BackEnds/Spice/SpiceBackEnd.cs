using FilterGen.BackEnds.Common;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Targets;

namespace FilterGen.BackEnds.Spice;

/// <summary>A circuit, as netlists for SPICE.</summary>
internal sealed class SpiceBackEnd : IBackEnd
{
    public static SpiceBackEnd Instance { get; } = new();

    public string Kind => "circuit";

    public string Noun => "a circuit";

    public string Description => "A SPICE netlist, with benches.";

    public ImmutableArray<KeyGroup> TableKeys => CircuitKeys.Groups;

    public TargetFileKeys FileKeys { get; } = new() { Optional = ["two_port_templates", "dialect"] };

    public Target ReadTarget(TargetFile common, TableReader file) =>
        new SpiceTarget(common)
        {
            TwoPortTemplates = TargetFileValues.Outputs(file.Table("two_port_templates"), common.TemplateFiles),
            Dialect = file.Text("dialect"),
        };

    public ToolRun ReadRun(ToolRun common, TableReader table) => common;
}
