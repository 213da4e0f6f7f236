using FilterGen.BackEnds.Common;
using FilterGen.IO.Toml;
using FilterGen.Targets;

namespace FilterGen.BackEnds.Spice;

/// <summary>A circuit, as netlists for SPICE.</summary>
internal sealed class SpiceBackEnd : IBackEnd
{
    public static SpiceBackEnd Instance { get; } = new();

    public string Kind => "circuit";

    public string Noun => "a circuit";

    public ImmutableArray<string> TableKeys => CircuitKeys.All;

    public TargetFileKeys FileKeys { get; } = new() { Optional = ["two_port_templates", "dialect"] };

    public Target ReadTarget(TargetFile common, TableReader file) =>
        new SpiceTarget(common)
        {
            TwoPortTemplates = TargetFileValues.Outputs(file.Table("two_port_templates"), common.TemplateFiles),
            Dialect = file.Text("dialect"),
        };

    public ToolRun ReadRun(ToolRun common, TableReader table) => common;
}
