using FilterGen.BackEnds.C.Prices;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;
using FilterGen.FixedPoint.Proofs;

namespace FilterGen.BackEnds.C.Costs;

/// <summary>The search's cost model of a processor, which follows from its prices and the layout of its C.</summary>
internal sealed record ProcessorCosts(ProcessorPrices Prices, CodeLayout Layout) : CostModel
{
    public override string Unit => Prices.CountsCycles ? "cycles a sample" : "instructions a sample";

    public override int? WordBits => Prices.WordBits;

    public override bool CostGrowsWithCoefficientBits => LacksLongMultiply;

    public override bool FavoursTruncation => Prices.HighMultiply + Prices.Add < Prices.RoundedMultiplyAdd;

    public override bool LacksLongMultiply => Prices.Limbs is not null;

    public override bool ShiftsBitByBit => Prices.ShiftsBitByBit;

    public override bool FavoursSingleWordSums => LacksLongMultiply || Layout.MaxFirOutputs > 1;

    public override double Weight(double coefficient) => CoefficientPricer.Price(coefficient, Prices);

    public override Cost Of(KernelChain chain) => ProcessorPricer.Plan(chain, Prices, Layout).Cost;

    public override IEnumerable<Datapath> CheaperForms(
        Datapath datapath,
        DatapathProof proof,
        IEnumerable<double> errorBudgetsLsb
    )
    {
        if (!LacksLongMultiply)
        {
            return [];
        }

        var narrowing = new ProductNarrowing(datapath, proof, Prices);
        return errorBudgetsLsb.Select(narrowing.Within).OfType<Datapath>();
    }
}
