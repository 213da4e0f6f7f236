using FilterGen.BackEnds.C.Checks;
using FilterGen.BackEnds.Common;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Targets;

namespace FilterGen.BackEnds.C;

/// <summary>Fixed-point C for a processor.</summary>
internal sealed class CBackEnd : IBackEnd
{
    public static CBackEnd Instance { get; } = new();

    public string Kind => "c";

    public string Noun => "a C";

    public string Description => "Fixed-point C: NAME.h and NAME.c.";

    public ImmutableArray<KeyGroup> TableKeys => [new("C targets", "targets.md", CKeys.All)];

    public TargetFileKeys FileKeys { get; } =
        new()
        {
            Required = ["costs", "word_bits"],
            Optional = ["ram_bytes", "code", "intrinsics"],
            OfRuns = ["instructions_per_tick", "cycles_per_tick", "object", "script_bytes", "memory_bytes"],
        };

    public Target ReadTarget(TargetFile common, TableReader file) =>
        new CTarget(common, ProcessorTables.ReadCosts(file, file.TableOrEmpty("costs")))
        {
            Intrinsics = TargetFileValues.Template(file, "intrinsics", common.TemplateFiles),
            RamBytes = file.Integer("ram_bytes", 1, int.MaxValue),
        };

    public ToolRun ReadRun(ToolRun common, TableReader table) =>
        new CRun(common)
        {
            InstructionsPerTick = table.Measure("instructions_per_tick", Unit.Plain, 1e-6, 1e6),
            CyclesPerTick = table.Measure("cycles_per_tick", Unit.Plain, 1e-6, 1e6),
            Object = table.Text("object"),
            ScriptBytes = table.Integer("script_bytes", 4096, 1 << 16),
            MemoryBytes = table.Integer("memory_bytes", 1, int.MaxValue),
        };
}
