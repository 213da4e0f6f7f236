using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital;
using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.IO.Toml;
using FilterGen.Targets;

namespace FilterGen.BackEnds.Hdl;

/// <summary>One FPGA, or a language for any.</summary>
internal sealed record HdlTarget : DigitalTarget
{
    public HdlTarget(TargetFile common, Fpga fpga)
        : base(common) => Fpga = fpga;

    public override IBackEnd BackEnd => HdlBackEnd.Instance;

    public Fpga Fpga { get; }

    public override TargetRequest DefaultRequest() =>
        HdlRequest.For(this, new FixedPointLimits(), architecture: null, clockHz: null);

    public override TargetRequest ReadRequest(TableReader table, FilterContext filter) =>
        HdlKeys.Read(this, table, filter);
}
