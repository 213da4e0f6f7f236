using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.Emit;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl;

/// <summary>Writes the files of one core. Each kind of bench takes a simulation, so it is prepared once.</summary>
/// <param name="name">The filter's name.</param>
/// <param name="target">Names the templates.</param>
internal abstract class HdlSources(string name, Target target)
{
    private readonly Dictionary<Bench, StreamBench> _benches = [];

    public string Name => name;

    public Target Target => target;

    /// <summary>The name of the core's file in one language.</summary>
    public string FileName(HdlLanguage language) => language == HdlLanguage.Vhdl ? $"{name}.vhd" : $"{name}.v";

    /// <summary>Returns a kind of bench. Only a fresh one runs the recording.</summary>
    public StreamBench PrepareBench(Bench kind, Stimulus? recording = null)
    {
        if (!_benches.TryGetValue(kind, out StreamBench? bench))
        {
            bench = Prepare(kind, kind == Bench.Fresh ? recording : null);
            _benches[kind] = bench;
        }

        return bench;
    }

    /// <summary>Writes the files that the user gets.</summary>
    public ImmutableArray<GeneratedFile> WriteDelivered() => WriteAll(PrepareBench(Bench.Delivered));

    /// <summary>Writes only the benches, to take the place of the delivered ones in a run.</summary>
    public IEnumerable<GeneratedFile> WriteBenches(StreamBench bench) =>
        WriteAll(bench).Where(file => file.Name.StartsWith($"{name}_tb.", StringComparison.Ordinal));

    /// <summary>Writes the wrapper that a routing needs, with a register on every port.</summary>
    public GeneratedFile WritePins() =>
        new("pins.v", Templates.Render("verilog/pins.sbn", View(PrepareBench(Bench.Delivered)), target.TemplateFiles));

    protected abstract StreamBench Prepare(Bench kind, Stimulus? recording);

    protected abstract object View(StreamBench bench);

    /// <summary>The template that takes the place of one that the target names.</summary>
    protected virtual string TemplateFor(string suffix, string named) => named;

    private ImmutableArray<GeneratedFile> WriteAll(StreamBench bench) =>
        Templates.RenderAll(
            target.Templates.Select(file => (file.Suffix, TemplateFor(file.Suffix, file.Template))),
            name,
            View(bench),
            target.TemplateFiles
        );
}
