using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.BackEnds.Hdl.Rates;
using FilterGen.Emit;
using FilterGen.FixedPoint.Multirate;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl;

/// <summary>The files of a core with changes of rate.</summary>
internal sealed class RateSources(BuildJob job, Target target, MultirateDatapath datapath, RateCore core)
    : HdlSources(job.Name, target)
{
    private ImmutableArray<SubmoduleView> Submodules =>
        field.IsDefault ? field = SubmoduleView.WriteAll(Name, core, Target.TemplateFiles) : field;

    protected override StreamBench Prepare(Bench kind, Stimulus? recording) =>
        new RateBench(datapath, core).Prepare(kind, recording);

    protected override object View(StreamBench bench) =>
        new RateView(Name, core, bench.Vectors)
        {
            Banner = Commentary.AsBuilt(Name, job.Filter, datapath.Design, datapath.Quantised),
            Guarantees = Commentary.Guarantees(datapath),
            Submodules = Submodules,
        };

    protected override string TemplateFor(string suffix, string named) =>
        suffix switch
        {
            ".vhd" => "vhdl/rates/entity.sbn",
            "_tb.vhd" => "vhdl/rates/bench.sbn",
            ".v" => "verilog/rates/module.sbn",
            "_tb.v" => "verilog/rates/bench.sbn",
            _ => named,
        };
}
