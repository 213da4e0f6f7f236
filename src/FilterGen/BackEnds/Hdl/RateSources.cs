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

    /// <summary>
    /// A template for one rate cannot write these files, so a user's own must not be dropped unnoticed.
    /// </summary>
    public IEnumerable<string> WarnOfUnusedTemplates() =>
        from file in Target.Templates
        let used = TemplateFor(file.Suffix, file.Template)
        where used != file.Template && Target.TemplateFiles.UserPath(file.Template) is not null
        select $"the template {Target.TemplateFiles.Describe(file.Template)} does not write {Name}{file.Suffix} "
            + $"where the sample rate changes. To change that file, override {used}.";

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
