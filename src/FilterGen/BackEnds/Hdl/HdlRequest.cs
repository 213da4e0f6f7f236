using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.BackEnds.Hdl;

/// <summary>The settings of an HDL target.</summary>
internal sealed record HdlRequest(Target Target, FixedPointLimits Limits, HardwareCosts Costs)
    : DigitalRequest(Target, Limits)
{
    public static HdlRequest For(
        HdlTarget target,
        FixedPointLimits limits,
        Architecture? architecture,
        double? clockHz
    ) => new(target, limits, target.Costs with { Architecture = architecture, ClockHz = clockHz });

    public override DigitalRealisation Realise(BuildJob job, Func<CostModel, FixedPointFilter> datapathFor) =>
        new HdlRealisation(job, Unweighted, ArchitectureChoice.Of(Costs, job.Filter.SampleRate!.Value, datapathFor));

    public override DigitalRequest? FavouringSize() => Costs.Lean == Costs ? null : this with { Costs = Costs.Lean };

    public override DigitalRequest FavouringSpeed() => this with { Costs = Costs.Hurried };

    public override bool KeepsOwn(string key) => HdlKeys.Own.Contains(key);

    /// <summary>The request as the user wrote it, without a trade of size against speed.</summary>
    private HdlRequest Unweighted =>
        For((HdlTarget)Target, Limits, Costs.Architecture, Costs.ClockHz) with
        {
            Leader = Leader,
        };
}
