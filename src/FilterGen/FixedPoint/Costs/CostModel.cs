using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;
using FilterGen.FixedPoint.Proofs;

namespace FilterGen.FixedPoint.Costs;

/// <summary>An estimate of what a datapath takes on a target.</summary>
/// <param name="Stages">The arithmetic of each stage.</param>
/// <param name="Overhead">What belongs to none of them.</param>
internal sealed record Cost(ImmutableArray<double> Stages, double Overhead)
{
    public double Total => Math.Round(Stages.Sum() + Overhead, 1);
}

/// <summary>
/// All that the search for a datapath knows of a target: what a datapath costs there, and which kinds of change are
/// worth trying. Each digital back end derives its own from the prices in a target file.
/// </summary>
internal abstract record CostModel
{
    /// <summary>What a cost counts, in the plural.</summary>
    public abstract string Unit { get; }

    /// <summary>The width of the machine's registers; null where each word is as narrow as it can be.</summary>
    public abstract int? WordBits { get; }

    /// <summary>Whether a coefficient costs more the longer it is, even within a word.</summary>
    public abstract bool CostGrowsWithCoefficientBits { get; }

    /// <summary>Whether a product costs less rounded down than rounded to nearest.</summary>
    public abstract bool FavoursTruncation { get; }

    /// <summary>Whether every product is made of shifts and adds.</summary>
    public virtual bool UsesOnlyAdders => false;

    /// <summary>Whether all products go through one multiplier, so that only the widest coefficient counts.</summary>
    public virtual bool SharesOneMultiplier => false;

    /// <summary>The widest coefficient that fits that multiplier, where it is a block of fixed size.</summary>
    public virtual int? SharedMultiplierBits => null;

    /// <summary>Whether a product of two words must be put together from shorter products.</summary>
    public virtual bool LacksLongMultiply => false;

    /// <summary>Whether a shift costs more for each further bit.</summary>
    public virtual bool ShiftsBitByBit => false;

    /// <summary>
    /// Whether an FIR filter's sum costs so much more in a double word that a few more taps are cheaper.
    /// </summary>
    public virtual bool FavoursSingleWordSums => false;

    public abstract Cost Of(KernelChain chain);

    /// <summary>Ranks the values that a coefficient might take, before there is a datapath to price.</summary>
    public abstract double Weight(double coefficient);

    /// <summary>
    /// Datapaths of the same linear filter that may cost less, because they round more. The caller must prove each.
    /// </summary>
    /// <param name="datapath">The graph to start from.</param>
    /// <param name="proof">Its proof.</param>
    /// <param name="errorBudgetsLsb">Limits on the error before the output is rounded. Each gives at most one.</param>
    public virtual IEnumerable<Datapath> CheaperForms(
        Datapath datapath,
        DatapathProof proof,
        IEnumerable<double> errorBudgetsLsb
    ) => [];
}
