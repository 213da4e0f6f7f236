using System.Globalization;
using FilterGen.Diagnostics;
using FilterGen.Numerics;

namespace FilterGen.IO.Toml;

/// <summary>
/// Converts TOML values to the types that keys take. A wrong value throws a <see cref="FormatException"/> whose message
/// gives the fault and the remedy.
/// </summary>
internal static class TomlValues
{
    private const int DigitsShown = 9;

    /// <summary>The items of a list; any other value counts as a list of one.</summary>
    public static ImmutableList<TomlNode> Items(TomlNode node) => node is TomlList list ? list.Items : [node];

    /// <summary>A number, or a whole number in quotes; null for anything else.</summary>
    public static double? BareNumber(TomlNode node) =>
        node switch
        {
            TomlNumber number => number.Value,
            TomlText text when int.TryParse(text.Value, CultureInfo.InvariantCulture, out int parsed) => parsed,
            _ => null,
        };

    /// <summary>A word without what does not count in it: letter case, spaces, hyphens and underscores.</summary>
    public static string Normalise(string word) =>
        string.Concat(word.Where(c => c is not ('-' or '_') && !char.IsWhiteSpace(c))).ToLowerInvariant();

    public static string AsText(TomlNode node)
    {
        if (node is not TomlText text)
        {
            throw new FormatException("this must be text. Put it in quotes.");
        }

        return text.Value;
    }

    public static string AsChoice(
        TomlNode node,
        IReadOnlyList<string> choices,
        IReadOnlyDictionary<string, string>? aliases
    )
    {
        if (node is not TomlText { Value: string text })
        {
            throw new FormatException($"this must be a word in quotes. {UserText.Suggest("", choices)}");
        }

        string written = Normalise(text);
        string? choice = choices.FirstOrDefault(word => Normalise(word) == written);
        choice ??= aliases?.FirstOrDefault(alias => Normalise(alias.Key) == written).Value;
        if (choice is null)
        {
            throw new FormatException($"{UserText.Quote(text)} is not available. {UserText.Suggest(text, choices)}");
        }

        return choice;
    }

    public static int AsInteger(TomlNode node, int least, int most, string remedy)
    {
        if (BareNumber(node) is not { } value || !double.IsInteger(value) || value < least || value > most)
        {
            string allowed =
                least == most ? Invariant($"{least}") : Invariant($"a whole number from {least} to {most}");
            throw new FormatException($"this must be {allowed}.{remedy}");
        }

        return (int)value;
    }

    public static double AsMeasure(TomlNode node, Unit unit, double least, double most)
    {
        double value = node switch
        {
            TomlNumber number => number.Value,
            TomlText text => unit.Parse(text.Value),
            _ => throw new FormatException($"this must be {unit.Noun}. Write it like \"{unit.Example}\"."),
        };
        if (value >= least && value <= most)
        {
            return value;
        }

        string signHint = value < 0 && least > 0 ? " Write it without the minus sign." : "";
        throw new FormatException(
            $"{Quantity.Rounded(value, DigitsShown)} is out of range: it must be {unit.Noun} "
                + $"from {Quantity.Rounded(least, DigitsShown)} to {Quantity.Rounded(most, DigitsShown)}.{signHint}"
        );
    }

    public static double AsShare(TomlNode node, double least, double maxPercent)
    {
        double value = AsMeasure(node, Unit.Percent, least, maxPercent);
        bool isPercentage = value >= 1 || (node is TomlText text && text.Value.Contains('%'));
        if (isPercentage)
        {
            return value / 100;
        }

        if (value > maxPercent / 100)
        {
            throw new FormatException(
                Invariant($"{value} could be a fraction or a percentage. ")
                    + Invariant($"Write \"{value}%\" if that is meant; the most is {maxPercent}%.")
            );
        }

        return value;
    }

    public static ImmutableArray<double> AsMeasures(TomlNode node, Unit unit, double least, double most) =>
        [.. Items(node).Select(item => AsMeasure(item, unit, least, most))];

    public static ImmutableArray<ImmutableArray<double>> AsRows(TomlNode node, Unit unit, double least, double most)
    {
        ImmutableList<TomlNode> rows = Items(node).All(item => item is TomlList) ? Items(node) : [node];
        return [.. rows.Select(row => AsMeasures(row, unit, least, most))];
    }
}
