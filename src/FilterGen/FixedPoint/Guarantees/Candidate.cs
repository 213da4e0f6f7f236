using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Guarantees;

/// <summary>A datapath that the search considered.</summary>
/// <param name="Structure">Its key.</param>
/// <param name="Variation">How it differs from the plain form of that structure; empty if it does not.</param>
/// <param name="Cost">In the cost model's unit; null if it was not built.</param>
/// <param name="NoiseLsb">The predicted noise; null if it was not built.</param>
/// <param name="Loss">Why it lost; null for the one that was chosen.</param>
internal sealed record Candidate(string Structure, string Variation, double? Cost, double? NoiseLsb, string? Loss)
{
    public string Reason => Loss ?? "chosen";

    /// <summary>Says why a candidate lost, given the ratio of its cost to the winner's.</summary>
    public static string DescribeExtraCost(double? ratio)
    {
        if (ratio is not > 1)
        {
            return "costs the same, and is no more accurate";
        }

        double percent = 100 * (ratio.Value - 1);
        return $"costs {Quantity.Rounded(percent, ratio < 2 ? 2 : 3)}% more";
    }
}
