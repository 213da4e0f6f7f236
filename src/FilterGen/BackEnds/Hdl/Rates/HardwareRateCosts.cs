using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Multirate;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.BackEnds.Hdl.Rates;

/// <summary>Prices a chain with changes of rate for the search, by laying out the core that it would become.</summary>
internal sealed record HardwareRateCosts(RateGoal Goal) : RateCostModel
{
    // With fewer clocks than this for each sample, a shared multiplier has no time for a filter.
    private const int MinClocksToShare = 32;

    public override string Unit => "logic cells";

    public override CostModel AtOneRate(double sampleRate)
    {
        Architecture likeliest =
            Goal.ClocksAt(sampleRate) >= MinClocksToShare ? Architecture.Serial : Architecture.Parallel;
        return new HardwareCostModel(Goal.For(Goal.Required ?? likeliest, sampleRate))
        {
            HasSlowerSteps = Goal.Named != Architecture.Multiplierless,
        };
    }

    public override double Of(RateChain chain) => new RateCoreBuilder(chain, Goal).Price();
}
