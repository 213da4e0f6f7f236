using FilterGen.BackEnds.C.Costs;
using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.IO.Toml;
using FilterGen.Targets;

namespace FilterGen.BackEnds.C;

/// <summary>A processor.</summary>
internal sealed record CTarget : DigitalTarget
{
    public CTarget(TargetFile common, ProcessorCosts costs)
        : base(common) => Costs = costs;

    public override IBackEnd BackEnd => CBackEnd.Instance;

    public ProcessorCosts Costs { get; }

    /// <summary>
    /// A template with the condition under which this processor's own helpers apply. They are in the folder of the
    /// same name. Null for portable C alone.
    /// </summary>
    public string? Intrinsics { get; init; }

    /// <summary>The RAM of a processor that has little; null for no limit.</summary>
    public int? RamBytes { get; init; }

    public override TargetRequest DefaultRequest() => new CRequest(this, new FixedPointLimits());

    public override TargetRequest ReadRequest(TableReader table, FilterContext filter) =>
        CKeys.Read(this, table, filter);
}
