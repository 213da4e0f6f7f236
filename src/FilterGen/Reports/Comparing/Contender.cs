using FilterGen.Design.Families;
using FilterGen.Design.Figures;
using FilterGen.Numerics;

namespace FilterGen.Reports.Comparing;

/// <summary>One family on the mask: either its merits, or why it has no design.</summary>
internal sealed record Contender(Family Family, Merits? Merits, int? LadderParts, string? Refusal)
{
    /// <summary>The settings that were chosen for it; null where its name fixes them all.</summary>
    public string? Settings
    {
        get
        {
            if (Merits is null)
            {
                return null;
            }

            string? shape = Family.IsPreset ? null : Family.Settings(Merits.Order);
            string text = string.Join("; ", new[] { shape, Zeros }.OfType<string>());
            return text.Length > 0 ? text : null;
        }
    }

    /// <summary>What a table shows in place of its figures, where it has none.</summary>
    public string Shortfall =>
        Family is { SteepensWithOrder: true, OnlyOrder: null }
            ? Invariant($"no order up to {Family.HighestOrder} meets the mask")
            : "cannot meet the mask";

    private string? Zeros =>
        Family is PolynomialFamily { Zeros.Count: > 0 and int pairs }
            ? $"{Quantity.Count(pairs, "pair")} of zeros"
            : null;
}
