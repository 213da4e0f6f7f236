using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.BackEnds.Hdl.Views;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl;

/// <summary>The files of a core that gives an output for each input.</summary>
internal sealed class SingleRateSources(BuildJob job, Target target, ArchitectureChoice choice)
    : HdlSources(job.Name, target)
{
    protected override StreamBench Prepare(Bench kind, Stimulus? recording) =>
        StreamBench.Prepare(choice.Filter, choice.Core, kind, recording);

    protected override object View(StreamBench bench) =>
        HdlView.Write(Name, job.Filter, choice.Filter, choice.Core, bench.Vectors);
}
