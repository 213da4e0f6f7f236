using FilterGen.BackEnds.C.Costs;
using FilterGen.BackEnds.C.Rates;
using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital;
using FilterGen.BackEnds.Digital.Multirate;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Multirate;

namespace FilterGen.BackEnds.C;

/// <summary>The settings of a C target.</summary>
internal sealed record CRequest(CTarget Processor, FixedPointLimits Limits) : DigitalRequest(Processor, Limits)
{
    /// <summary>Whether the C is to be small, not fast. The datapath is the same either way.</summary>
    public bool IsCompact { get; init; }

    /// <summary>The channels of NAME_process_frames; null for no such function. A follower keeps its own.</summary>
    public int? Channels { get; init; }

    /// <summary>The costs of the C that is emitted. The search uses the processor's usual layout instead.</summary>
    public ProcessorCosts EmittedCosts =>
        IsCompact ? Processor.Costs with { Layout = Processor.Costs.Layout.ToCompact() } : Processor.Costs;

    public override RateCostModel RateCosts => new ProcessorRateCosts(new(Processor.Costs, Processor.RamBytes));

    public override MultirateRealisation Realise(BuildJob job, MultirateDatapath datapath) =>
        new CRateRealisation(job, this, datapath);

    public override DigitalRealisation Realise(BuildJob job, Func<CostModel, FixedPointFilter> datapathFor) =>
        new CRealisation(job, this, datapathFor(Processor.Costs));
}
