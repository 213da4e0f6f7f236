using FilterGen.BackEnds.C.Steps;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Multirate;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.BackEnds.C.Rates;

/// <summary>
/// What a chain with changes of rate costs on a processor: its time, and more if it takes much memory.
/// </summary>
internal sealed record ProcessorRateCosts(StepContext Processor) : RateCostModel
{
    public override string Unit => Processor.Costs.Unit;

    public override CostModel AtOneRate(double sampleRate) => Processor.Costs;

    public override double Of(RateChain chain) => RateCodePlan.Of(chain, Processor).Burden;
}
