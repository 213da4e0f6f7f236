using FilterGen.Design.Fractional;
using FilterGen.Keys;

namespace FilterGen.Specs.Filters;

/// <summary>What the keys of a line and of a fractional section have in common.</summary>
internal static class PortKeys
{
    // The range of a part's value, in its base unit.
    public const double MinValue = 1e-18;
    public const double MaxValue = 1e12;

    /// <summary>The key for the rule that makes the filter digital, with every rule and no default.</summary>
    public static ChoiceKey<Discretization> Rule { get; } =
        new(
            "discretization",
            Discretization
                .All.Select(rule => new Choice<Discretization>(rule.Key, rule))
                .ToImmutableArray()
                .WithAliases(Discretization.Bdf2, "second-order", "gear")
                .WithAliases(Discretization.Bilinear, "tustin", "trapezoidal")
        )
        {
            Help = "The rule that makes it digital.",
            Details = "See [Digital models](fractional.md#digital-models).",
        };

    /// <summary>Declares the key that picks one of a two-port's responses.</summary>
    public static ChoiceKey<PortQuantity?> Response(IEnumerable<(string Key, PortQuantity Quantity)> quantities) =>
        new("quantity", [.. quantities.Select(entry => new Choice<PortQuantity?>(entry.Key, entry.Quantity))])
        {
            Help = "Which of its responses is the filter.",
            Default = PortQuantity.Transfer,
        };
}
