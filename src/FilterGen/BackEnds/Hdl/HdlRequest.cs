using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital;
using FilterGen.BackEnds.Digital.Multirate;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Rates;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Multirate;

namespace FilterGen.BackEnds.Hdl;

/// <summary>The settings of an HDL target.</summary>
/// <param name="Target">An <see cref="HdlTarget"/>.</param>
/// <param name="Limits">What its datapath must keep.</param>
/// <param name="Architecture">The one that the user named; null to have it chosen.</param>
/// <param name="ClockHz">The clock that the user gave; null for none.</param>
internal sealed record HdlRequest(Target Target, FixedPointLimits Limits, Architecture? Architecture, double? ClockHz)
    : DigitalRequest(Target, Limits)
{
    /// <summary>No key sets this. The search tries the others where its first core strains the device.</summary>
    public Priority Priority { get; init; } = Priority.Balanced;

    public Fpga Fpga => ((HdlTarget)Target).Fpga;

    public RateGoal RateGoal => new(Fpga, Architecture, ClockHz);

    public static HdlRequest For(
        HdlTarget target,
        FixedPointLimits limits,
        Architecture? architecture,
        double? clockHz
    ) => new(target, limits, architecture, clockHz);

    public override RateCostModel RateCosts => new HardwareRateCosts(RateGoal);

    public override MultirateRealisation Realise(BuildJob job, MultirateDatapath datapath) =>
        new RateRealisation(job, this, datapath);

    public override DigitalRealisation Realise(BuildJob job, Func<CostModel, FixedPointFilter> datapathFor) =>
        new HdlRealisation(job, this, ArchitectureChoice.Choose(this, job.Filter.SampleRate!.Value, datapathFor));

    /// <summary>Area is saved by counting on a faster speed grade, so there is no trade without one.</summary>
    public override DigitalRequest? FavouringSize() =>
        Fpga.Timing.FastestGrade > 1 ? this with { Priority = Priority.Size } : null;

    public override DigitalRequest FavouringSpeed() => this with { Priority = Priority.Speed };

    public override bool KeepsOwn(string key) => HdlKeys.Own.Contains(key);
}
