using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.C.Costs;

/// <summary>One way to compute floor(x C / 2^p), or nearly that.</summary>
/// <param name="Terms">The terms of a sum; none for the exact product, limb by limb.</param>
/// <param name="Price">Its cost for a sample.</param>
/// <param name="Error">The least and the most that its rounding can add to the output.</param>
internal sealed record ProductForm(ImmutableArray<ProductTerm> Terms, double Price, ErrorRange Error)
{
    public bool IsExact => Terms.IsEmpty;
}

/// <summary>The term Sign * (((x >> ShiftBefore) * Constant) >> ShiftAfter) of a <see cref="ProductForm"/>.</summary>
internal readonly record struct ProductTerm(int Sign, int ShiftBefore, long Constant, int ShiftAfter)
{
    /// <summary>The most that its two shifts drop, in steps of its result.</summary>
    public double MaxLoss => (ShiftBefore > 0 ? Math.ScaleB(Constant, -ShiftAfter) : 0) + (ShiftAfter > 0 ? 1 : 0);
}
