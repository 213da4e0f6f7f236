using FilterGen.Design.Families;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.Specs.Families;

/// <summary>Declares and reads the keys that give a polynomial family finite transmission zeros.</summary>
internal static class ZerosReader
{
    public static KeySet Keys { get; } = new();

    private static readonly IntegerKey Pairs = Keys.Add(
        new IntegerKey("zeros", 0, 50)
        {
            Help = "For a polynomial family, a bare number is how many pairs of transmission zeros to place.",
            HintIfWrong = "A bare number counts pairs of zeros; to null a frequency, write a list, like [\"150 Hz\"].",
        }
    );

    public static QuantitiesKey Frequencies { get; } =
        Keys.Add(
            new QuantitiesKey(Pairs.Name, Unit.Hertz, SharedKeys.LowestHz, SharedKeys.HighestHz)
            {
                Help = "A list gives the frequencies to null, such as [\"150 Hz\"].",
                Details = Invariant($"It names up to {Pairs.Max}."),
            }
        );

    private static readonly ChoiceKey<ZeroRule?> Rule = Keys.Add(
        new ChoiceKey<ZeroRule?>("zero_placement", Choices.Of<ZeroRule>())
        {
            Help = "How a number of zeros is placed: for equal stopband lobes, or for the least stopband energy.",
            Condition = "zeros is a number of pairs",
            Default = ZeroRule.Equiripple,
        }
    );

    /// <summary>The families that take these keys. The others place their own zeros.</summary>
    public static ImmutableArray<string> Families =>
        [.. Family.All.OfType<PolynomialFamily>().Select(family => family.Key), Custom.Name];

    /// <summary>The family with the zeros that a table asks for.</summary>
    public static Family AddZeros(Family family, TableReader table)
    {
        if (family is not PolynomialFamily polynomial)
        {
            foreach (string key in Keys.Names.Where(table.Has))
            {
                table.Reject(
                    key,
                    $"{family.Key} places its own zeros. Remove this key, "
                        + "or use a polynomial family such as butterworth or chebyshev1."
                );
            }

            return family;
        }

        ZeroRequest zeros = table.HasBareNumber(Pairs.Name) ? ReadPairs(table) : ReadFrequencies(table);
        table.RejectUnless(Rule, zeros.Pairs > 0);
        if (zeros.Pairs > 0 && ConvexReader.KeyReachingIntoStopband(family) is { } goalKey)
        {
            table.Reject(
                goalKey,
                "with a number of zeros this must be 1 or less, because one may be placed right there. "
                    + "Lower it, or name the zeros' frequencies."
            );
        }

        return polynomial with
        {
            Zeros = zeros,
        };
    }

    /// <summary>A wrong number counts as one pair, so that zero_placement is not refused as well.</summary>
    private static ZeroRequest ReadPairs(TableReader table) =>
        new([], table.Read(Pairs) ?? 1, table.ReadOrDefault(Rule));

    private static ZeroRequest ReadFrequencies(TableReader table)
    {
        ImmutableArray<double> hertz = table.Read(Frequencies) ?? [];
        if (hertz.Length > Pairs.Max)
        {
            table.Reject(
                Frequencies,
                Invariant($"this names {hertz.Length} frequencies, and the limit is {Pairs.Max}. Name fewer.")
            );
        }

        return new(hertz);
    }
}
