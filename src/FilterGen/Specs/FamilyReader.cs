using FilterGen.Design.Families;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.Specs;

/// <summary>
/// Reads the keys of [filter] that belong to one family with an order. Ranges that depend on the order are left to the
/// design.
/// </summary>
internal sealed class FamilyReader(TableReader table, Problems problems)
{
    private const int MaxPairs = 50;

    private static readonly Unit Ratio = Unit.Plain with { Noun = "a multiple of the band edge" };

    public static IReadOnlyDictionary<string, string> Aliases { get; } =
        new Dictionary<string, string>
        {
            ["butter"] = "butterworth",
            ["cheby1"] = "chebyshev1",
            ["chebyshevi"] = "chebyshev1",
            ["cheby2"] = "chebyshev2",
            ["chebyshevii"] = "chebyshev2",
            ["inversechebyshev"] = "chebyshev2",
            ["ellip"] = "elliptic",
            ["cauer"] = "elliptic",
            ["legendre"] = "papoulis",
            ["optimuml"] = "papoulis",
            ["gegenbauer"] = "ultraspherical",
        };

    private static readonly ImmutableArray<string> ZeroKeys = ["zeros", "zero_placement"];

    private static readonly ImmutableArray<(string Family, ImmutableArray<string> Keys)> OwnKeys =
    [
        ("convex", ["convexity", "optimize", "at", "over", "area"]),
        ("ultraspherical", ["alpha"]),
        ("mfmbo", ["flat_at", "level", "flatness"]),
        ("transitional", ["flatness"]),
        (Custom.Name, ["characteristic"]),
    ];

    public static ImmutableArray<string> Names { get; } = [.. Family.All.Select(family => family.Key), Custom.Name];

    public static ImmutableArray<string> Keys { get; } =
    [.. OwnKeys.SelectMany(entry => entry.Keys).Distinct(), .. ZeroKeys];

    /// <summary>The families that a key belongs to, in words; null if it belongs to no one family.</summary>
    public static string? OwnersOf(string key) =>
        OwnKeys.Where(entry => entry.Keys.Contains(key)).Select(entry => entry.Family).ToArray() is [_, ..] owners
            ? UserText.List(owners, "or")
            : null;

    /// <summary>Null where a problem was recorded.</summary>
    public Family? Read(string name)
    {
        int before = problems.Count;
        foreach (
            string key in Keys.Except(ZeroKeys)
                .Where(key => table.Has(key) && !OwnKeys.Any(entry => entry.Family == name && entry.Keys.Contains(key)))
        )
        {
            table.Reject(
                key,
                $"this key has no effect unless the family is {OwnersOf(key)}. Remove it, or change the family."
            );
        }

        Family? family = name switch
        {
            "convex" => ReadConvex(),
            "ultraspherical" => Required("alpha", "-0.5 is Chebyshev, 0 Legendre and 1 mal.")
            && table.Measure("alpha", Unit.Plain, -0.9999, 1e9) is { } alpha
                ? new Ultraspherical(alpha)
                : null,
            "mfmbo" => new FlatBeyondOrigin(
                table.Measure("flat_at", Ratio, 0, FlatBeyondOrigin.MaxFlatAt),
                table.Measure("level", Unit.Plain, 0, 0.999999),
                table.Integer("flatness", 0, 99) ?? 0
            ),
            "transitional" => new Transitional(
                table.Integer("flatness", 0, 100, " 0 is Chebyshev, and the order is Butterworth.")
            ),
            Custom.Name => ReadCustom(),
            _ => Family.All.Single(known => known.Key == name),
        };
        family = family is null ? null : WithZeros(family);
        return problems.Count == before ? family : null;
    }

    private Convex? ReadConvex()
    {
        int before = problems.Count;
        int? convexity = table.Integer("convexity", 0, 197, " At order n the most is 2n - 3.");
        string optimize = table.Choice("optimize", ["slope", "asymptote", "loss", "energy"])
            ?? (table.Has("over") || (convexity == 0 && !table.Has("area")) ? "energy" : "slope");
        if (problems.Count > before)
        {
            return null;
        }

        bool needsArea = convexity == 0 && optimize is "slope" or "asymptote";
        table.RejectUnused("at", optimize is "slope" or "loss", "optimize is slope or loss");
        table.RejectUnused("over", optimize == "energy", "optimize is energy");
        table.RejectUnused("area", needsArea, "convexity is 0 and optimize is slope or asymptote");
        double? area =
            needsArea
            && Required(
                "area",
                "With convexity 0, only a fixed integral of psi over the passband bounds the steepness; try 0.2."
            )
                ? table.Measure("area", Unit.Plain, 1e-9, 1e3)
                : null;
        ConvexGoal? goal = optimize switch
        {
            "slope" => new GreatestSlope(table.Measure("at", Ratio, 1, 1e6) ?? 1),
            "loss" => new ExtremeLoss(table.Measure("at", Ratio, 1e-6, 1e6) ?? 1),
            "energy" => ReadEnergy(),
            _ => new GreatestAsymptote(),
        };
        if (convexity == 0 && goal is ExtremeLoss or ExtremeEnergy { High: > 1 })
        {
            table.Reject(
                goal is ExtremeLoss ? "optimize" : "over",
                "with convexity 0 this goal has no optimum. "
                    + "Use slope or asymptote with an area, energy inside the passband, or a convexity of 1 or more."
            );
        }

        return goal is null ? null : new Convex(convexity, goal, area);
    }

    private ExtremeEnergy? ReadEnergy()
    {
        if (
            (table.Measures("over", Ratio, 0, 1e6) ?? [0, 1]) is [var low, >= 1e-6 and var high]
            && low < high * (1 - 1e-7)
            && (high <= 1 || low >= 1)
        )
        {
            return new ExtremeEnergy(low, high);
        }

        table.Reject(
            "over",
            "this must be a rising pair that lies from 0 to 1, in the passband, or from 1 up, "
                + "in the stopband. Write it like [0, 0.8] or [1, 2]."
        );
        return null;
    }

    private Custom? ReadCustom()
    {
        try
        {
            return
                Required("characteristic", "It holds the coefficients of w^0, w^2, ... in psi, like [0, 1, -3, 3].")
                && table.Measures("characteristic", Unit.Plain, -1e100, 1e100) is { } coefficients
                ? new Custom(coefficients)
                : null;
        }
        catch (CannotMeetException refusal)
        {
            table.Reject("characteristic", refusal.Message);
            return null;
        }
    }

    private Family WithZeros(Family family)
    {
        if (family is not PolynomialFamily polynomial)
        {
            Array.ForEach([.. ZeroKeys.Where(table.Has)], key =>
                table.Reject(
                    key,
                    $"{family.Key} places its own zeros. Remove this key, "
                        + "or use a polynomial family such as butterworth or chebyshev1."
                )
            );
            return family;
        }

        ZeroRequest zeros = table.HasBareNumber("zeros")
            ? new(
                [],
                table.Integer(
                    "zeros",
                    0,
                    MaxPairs,
                    " A bare number counts pairs of zeros; to null a frequency, write a list, like [\"150 Hz\"]."
                ) ?? 1,
                table.Choice<ZeroRule>("zero_placement") ?? default
            )
            : new(table.Measures("zeros", Unit.Hertz, SharedKeys.LowestHz, SharedKeys.HighestHz) ?? []);
        if (zeros.Hertz.Length > MaxPairs)
        {
            table.Reject(
                "zeros",
                Invariant($"this names {zeros.Hertz.Length} frequencies, and the limit is {MaxPairs}. Name fewer.")
            );
        }

        table.RejectUnused("zero_placement", zeros.Pairs > 0, "zeros is a number of pairs");
        if (
            zeros.Pairs > 0
            && family is Convex { Goal: GreatestSlope { At: > 1 } or ExtremeEnergy { High: > 1 } } convex
        )
        {
            table.Reject(
                convex.Goal is GreatestSlope ? "at" : "over",
                "with a number of zeros this must be 1 or less, because one may be placed right there. "
                    + "Lower it, or name the zeros' frequencies."
            );
        }

        return polynomial with
        {
            Zeros = zeros,
        };
    }

    private bool Required(string key, string hint)
    {
        if (!table.Has(key))
        {
            table.Reject(key, $"this key is missing. {hint}");
        }

        return table.Has(key);
    }
}
