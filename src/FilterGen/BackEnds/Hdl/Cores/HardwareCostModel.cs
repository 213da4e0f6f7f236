using FilterGen.BackEnds.Hdl.Kernels;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>Prices a datapath for the search, in logic cells, by building the core that it would become.</summary>
internal sealed record HardwareCostModel(CoreGoal Goal) : CostModel
{
    // Each further bit of a coefficient widens its adders by a bit, which is about this share of one adder.
    private const double AddersPerCoefficientBit = 1.0 / 32;

    /// <summary>Whether steps at a lower rate may share a multiplier, even if there is no time at this one.</summary>
    public bool HasSlowerSteps { get; init; }

    public override string Unit => "logic cells";

    public override int? WordBits => null;

    public override bool CostGrowsWithCoefficientBits => true;

    public override bool FavoursTruncation => true;

    public override bool UsesOnlyAdders => Goal.UsesOnlyAdders;

    public override bool SharesOneMultiplier => Goal.IsSerial;

    public override int? SharedMultiplierBits =>
        (Goal.IsSerial || HasSlowerSteps) && Goal.Fpga.Device is { DspBlocks: > 0 } device ? device.NarrowBits : null;

    public override Cost Of(KernelChain chain) =>
        !Goal.IsSerial && HdlChain.Of(chain) is { Arithmetic.IsEmpty: false, HasSections: true }
            ? FrontPrices.PriceWithGraph(chain, Goal)
            : CoreBuilder.BuildCheapest(chain, Goal).Cost;

    /// <summary>
    /// A shared multiplier is as wide as the longest coefficient; a product of its own is an adder for each signed
    /// digit.
    /// </summary>
    public override double Weight(double coefficient) =>
        Goal.IsSerial
            ? Math.Max(Dyadic.FractionBits(coefficient), 0)
            : Dyadic.CsdWeight(coefficient) + (AddersPerCoefficientBit * Dyadic.SignificantBits(coefficient));
}
