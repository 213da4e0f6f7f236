using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.BackEnds.Hdl.Views;
using FilterGen.Design.Requests;
using FilterGen.Emit;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl;

/// <summary>Writes the files of one core. Each kind of bench takes a simulation, so it is prepared once.</summary>
/// <param name="name">The filter's name.</param>
/// <param name="request">The filter that was asked for.</param>
/// <param name="target">Names the templates.</param>
/// <param name="choice">The core and its datapath.</param>
internal sealed class HdlSources(string name, FilterRequest request, Target target, ArchitectureChoice choice)
{
    private readonly Dictionary<Bench, StreamBench> _benches = [];

    /// <summary>The name of the core's file in one language.</summary>
    public string FileName(HdlLanguage language) => language == HdlLanguage.Vhdl ? $"{name}.vhd" : $"{name}.v";

    /// <summary>Returns a kind of bench. Only a fresh one runs the recording.</summary>
    public StreamBench PrepareBench(Bench kind, Stimulus? recording = null)
    {
        if (!_benches.TryGetValue(kind, out StreamBench? bench))
        {
            bench = StreamBench.Prepare(choice.Filter, choice.Core, kind, kind == Bench.Fresh ? recording : null);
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

    private ImmutableArray<GeneratedFile> WriteAll(StreamBench bench) =>
        Templates.RenderAll(target.Templates, name, View(bench), target.TemplateFiles);

    private HdlView View(StreamBench bench) => HdlView.Write(name, request, choice.Filter, choice.Core, bench.Vectors);
}
