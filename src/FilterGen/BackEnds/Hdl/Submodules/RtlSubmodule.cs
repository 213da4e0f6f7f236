using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Rtl;
using FilterGen.Emit;
using FilterGen.IO.Files;

namespace FilterGen.BackEnds.Hdl.Submodules;

/// <summary>A submodule that is written from its registers and wires.</summary>
/// <param name="place">The steps that it computes.</param>
/// <param name="module">Its hardware.</param>
/// <param name="method">A phrase that says how it works.</param>
/// <param name="pace">Gives <see cref="ClocksPerInput"/>.</param>
internal sealed class RtlSubmodule(Place place, RtlModule module, string method, Func<double, double> pace) : Submodule
{
    private const double StatementsInAnEvaluation = 4;

    private readonly Lazy<ModuleEstimate> _estimate = new(() => new RtlEstimator(module, place.Goal.Fpga).Estimate());

    public override string Suffix => place.Suffix;

    public override string Method => method;

    public override int OutputBits => module.OutputBits;

    public override ModuleEstimate Estimate => _estimate.Value;

    public override bool SharesMultiplier => module.Arithmetic?.Enables.All(flag => flag == Value.True) ?? false;

    public override double EvaluationsPerClock =>
        ((module.Wires.Count + module.Processes.Sum(process => process.All.Count())) / StatementsInAnEvaluation)
        + (module.Arithmetic is { } arithmetic ? BenchStimuli.CountEvaluations(arithmetic.Logic) : 0);

    public override double ClocksPerInput(double clocksPerOutput) => pace(clocksPerOutput);

    public override IStreamSimulator Start() => new RtlSimulator(module);

    public override string Write(string name, HdlLanguage language, ResourceFolder templates)
    {
        string template = language == HdlLanguage.Vhdl ? "vhdl/rates/submodule.sbn" : "verilog/rates/submodule.sbn";
        var view = new ModuleView(name, [.. place.Comment, $"It has {method}."], module, place.Goal.Fpga, language);
        return Templates.Render(template, view, templates);
    }
}
