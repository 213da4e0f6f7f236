using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.FixedPoint.Multirate;

/// <summary>All that the search for a <see cref="RateChain"/> knows of a target.</summary>
internal abstract record RateCostModel
{
    /// <summary>What a cost counts, in the plural. On a processor it is for each sample at the higher rate.</summary>
    public abstract string Unit { get; }

    /// <summary>The costs of an ordinary filter at a sample rate, which also say what kind of target this is.</summary>
    public abstract CostModel AtOneRate(double sampleRate);

    /// <summary>The search prices about a hundred chains, so this must take no more than some milliseconds.</summary>
    /// <exception cref="CannotMeetException">The target cannot build the chain.</exception>
    public abstract double Of(RateChain chain);
}
