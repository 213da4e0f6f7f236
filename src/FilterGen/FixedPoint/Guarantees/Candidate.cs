using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Guarantees;

/// <summary>A datapath that the search considered.</summary>
/// <param name="Structure">Its key.</param>
/// <param name="Variation">How it differs from the plain form of that structure; empty if it does not.</param>
/// <param name="Cost">In the cost model's unit; null if it was not built.</param>
/// <param name="NoiseLsb">As predicted; null likewise.</param>
/// <param name="Loss">Why it lost; null for the one that was chosen.</param>
internal sealed record Candidate(string Structure, string Variation, double? Cost, double? NoiseLsb, string? Loss)
{
    public string Reason => Loss ?? "chosen";

    /// <summary>Why one lost whose cost is in this ratio to the winner's.</summary>
    public static string DescribeExtraCost(double? ratio) =>
        ratio > 1
            ? $"costs {Quantity.Rounded(100 * (ratio.Value - 1), ratio < 2 ? 2 : 3)}% more"
            : "costs the same, and is no more accurate";
}
