using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Rtl;
using FilterGen.BackEnds.Hdl.Views;
using FilterGen.Emit;
using FilterGen.FixedPoint.RateKernels;
using FilterGen.IO.Files;

namespace FilterGen.BackEnds.Hdl.Submodules;

/// <summary>The core of an ordinary filter, just as it would be written on its own.</summary>
internal sealed class CoreSubmodule(Place place, SingleRateKernel kernel, Core core) : Submodule
{
    private readonly CoreEstimate _estimate = core.Estimate();

    public override string Suffix => place.Suffix;

    public override string Method => $"a {core.Key} core";

    public override int OutputBits => core.Chain.Widths.Output;

    public override ModuleEstimate Estimate =>
        new(_estimate.Utilisation?.Area ?? _estimate.Area, _estimate.LogicCells, 1e9 / _estimate.FastestHz);

    public override bool SharesMultiplier => core.Goal.IsSerial;

    public override double EvaluationsPerClock => (double)BenchStimuli.CountEvaluations(core) / core.Interval;

    public override double ClocksPerInput(double clocksPerOutput) => Math.Max(core.Interval, clocksPerOutput);

    public override IStreamSimulator Start() => core.Start();

    public override string Write(string name, HdlLanguage language, ResourceFolder templates)
    {
        var noBench = new BenchVectors(Inputs: [], Outputs: [], Clocks: 0, JunkSamples: 0);
        var view = HdlView.Write(name, kernel.Request, kernel.Filter, core, noBench);
        return Templates.Render(
            language == HdlLanguage.Vhdl ? "vhdl/entity.sbn" : "verilog/module.sbn",
            view,
            templates
        );
    }
}
