using FilterGen.FixedPoint.Costs;

namespace FilterGen.FixedPoint.Guarantees;

/// <summary>What a search for a datapath goes by: the limits to keep, and the costs to minimise.</summary>
internal sealed record FixedPointOptions : FixedPointLimits
{
    public FixedPointOptions(FixedPointLimits limits, CostModel costs)
        : base(limits) => Costs = costs;

    public CostModel Costs { get; }

    /// <inheritdoc cref="CostModel.WordBits"/>
    public int? WordBits => Costs.WordBits;

    /// <summary>Whether the target is hardware, in which each word is as narrow as it can be.</summary>
    public bool IsHardware => WordBits is null;
}
