using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Costs;

/// <summary>An estimate of what a datapath takes on a target.</summary>
/// <param name="Stages">The arithmetic of each stage.</param>
/// <param name="Overhead">What belongs to none of them.</param>
internal sealed record Cost(ImmutableArray<double> Stages, double Overhead)
{
    public double Total => Math.Round(Stages.Sum() + Overhead, 1);
}

/// <summary>
/// A target's prices, from the [costs] of its file. The search for a datapath knows a target by these alone.
/// </summary>
internal abstract record CostModel
{
    /// <summary>What a cost counts, in the plural.</summary>
    public abstract string Unit { get; }

    /// <summary>
    /// The width of the machine's registers; null in hardware, where each word is as narrow as it can be.
    /// </summary>
    public abstract int? WordBits { get; }

    /// <summary>Whether a coefficient costs more the longer it is, even within a word.</summary>
    public abstract bool CostGrowsWithCoefficientBits { get; }

    /// <summary>Whether a product costs less rounded down than rounded to nearest.</summary>
    public abstract bool FavoursTruncation { get; }

    /// <summary>Prices that put a clock far ahead of size; the same ones where there is no clock to reach.</summary>
    public virtual CostModel Hurried => this;

    /// <summary>
    /// Prices that save area by counting on a device's fastest speed grade; the same ones where it has only one.
    /// </summary>
    public virtual CostModel Lean => this;

    public abstract Cost Of(Datapath datapath, ImmutableArray<ValueRange> ranges);

    /// <summary>Ranks the values that a coefficient might take, before there is a datapath to price.</summary>
    public abstract double Weight(double coefficient);
}
