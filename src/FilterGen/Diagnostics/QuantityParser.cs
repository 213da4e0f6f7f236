using System.Globalization;
using System.Text.RegularExpressions;

namespace FilterGen.Diagnostics;

/// <summary>Reads a quantity in a <see cref="Unit"/>, and refuses text that could mean two things.</summary>
internal static partial class QuantityParser
{
    /// <inheritdoc cref="Unit.Parse"/>
    public static double Parse(string text, Unit unit)
    {
        string trimmed = text.Trim().Replace(SpecialCharacters.MinusSign, '-');
        if (unit.IsPerLength && trimmed.Split('/', StringSplitOptions.TrimEntries) is [var amount, var length])
        {
            return Parse(amount, unit) / ParseMetres(length, text);
        }

        if (Split(trimmed, unit) is not { } parts || !IsWellFormed(parts, unit))
        {
            throw new FormatException($"{UserText.Quote(text)} is not {unit.Noun}. Write it like \"{unit.Example}\".");
        }

        RefuseAmbiguousComma(parts.Number, text);
        RefuseAmbiguousM(parts, unit, text);
        return ValueOf(parts);
    }

    /// <summary>Reads the length after the slash in <paramref name="text"/>, such as km or 100 m.</summary>
    private static double ParseMetres(string length, string text) =>
        length.ToLowerInvariant() switch
        {
            "ft" => 0.3048,
            "kft" => 304.8,
            "in" => 0.0254,
            "mi" or "mile" => 1609.344,
            [.., 'm'] => Parse(char.IsAsciiDigit(length[0]) ? length : "1 " + length, Unit.Metre),
            _ => throw new FormatException(
                $"{UserText.Quote(text)} is not for a known length. End it in /m, /km, /ft or /mile."
            ),
        };

    /// <summary>Takes a quantity apart. The result is null if no number stands before the unit's symbol.</summary>
    private static Parts? Split(string text, Unit unit)
    {
        string symbol = unit.Symbols.FirstOrDefault(s => text.EndsWith(s, StringComparison.OrdinalIgnoreCase), "");
        Match match = Number().Match(WithoutThousandsMarks(text[..^symbol.Length]));
        if (!match.Success)
        {
            return null;
        }

        Group exponent = match.Groups["exponent"];
        return new Parts(
            Number: match.Groups["number"].Value,
            Exponent: exponent.Success ? int.Parse(exponent.Value, CultureInfo.InvariantCulture) : 0,
            Prefix: match.Groups["prefix"].Value,
            Decimals: match.Groups["decimals"].Value,
            HasSymbol: symbol.Length > 0
        );
    }

    /// <summary>Drops the marks between thousands, where they can be nothing else.</summary>
    private static string WithoutThousandsMarks(string text)
    {
        Match match = Grouped().Match(text);
        return match.Success ? match.Value.Replace(match.Groups["mark"].Value, "") + text[match.Length..] : text;
    }

    private static bool IsWellFormed(Parts parts, Unit unit)
    {
        bool prefixFits = parts.Prefix switch
        {
            "" => true,
            _ when !unit.TakesPrefix => false,
            "c" or "C" => unit.Dimension == Dimension.Length,
            "r" or "R" => unit.Dimension == Dimension.Resistance,
            "f" => parts.HasSymbol,
            _ => true,
        };

        // A prefix can stand for the decimal point only after plain digits.
        bool decimalsFit = parts.Decimals.Length == 0 || parts.Number.All(char.IsAsciiDigit);
        return prefixFits && decimalsFit;
    }

    private static void RefuseAmbiguousComma(string number, string text)
    {
        if (ThousandsOrDecimals().IsMatch(number))
        {
            throw new FormatException(
                $"the comma in {UserText.Quote(text)} could mark thousands or decimals. "
                    + $"Write {number.Replace(",", "")} or {number.Replace(',', '.')}."
            );
        }
    }

    private static void RefuseAmbiguousM(Parts parts, Unit unit, string text)
    {
        string trimmed = text.TrimEnd();
        if (parts.Prefix == "m" && unit == Unit.Hertz && !trimmed.EndsWith("mHz", StringComparison.Ordinal))
        {
            throw new FormatException($"the m in {UserText.Quote(text)} could be milli or mega. Write mHz or MHz.");
        }

        // Text in capitals loses the difference, and no part has megahenries or megafarads.
        bool megaIsUnlikely =
            unit.Dimension is Dimension.Inductance or Dimension.Capacitance
            || trimmed.EndsWith("MM", StringComparison.Ordinal);
        if (parts.Prefix == "M" && megaIsUnlikely)
        {
            throw new FormatException(
                $"the M in {UserText.Quote(text)} could be milli or mega. "
                    + "Write m for milli, or a power of ten, like 1e6."
            );
        }
    }

    private static double ValueOf(Parts parts)
    {
        string mantissa =
            parts.Decimals.Length > 0 ? $"{parts.Number}.{parts.Decimals}" : parts.Number.Replace(',', '.');

        // The prefix joins the exponent as text, so that 3.4 kHz is exactly 3400.
        int exponent = parts.Exponent + PowerOfTen(parts.Prefix);
        return double.Parse(Invariant($"{mantissa}e{exponent}"), CultureInfo.InvariantCulture);
    }

    private static int PowerOfTen(string prefix)
    {
        // Only milli and mega differ by letter case.
        if (prefix == "m")
        {
            return -3;
        }

        return prefix.ToLowerInvariant() switch
        {
            "" or "r" => 0,
            "f" => -15,
            "p" => -12,
            "n" => -9,
            "c" => -2,
            "k" => 3,
            "m" or "meg" => 6,
            "g" => 9,
            "t" => 12,

            // The other prefixes are all spellings of micro.
            _ => -6,
        };
    }

    /// <summary>A number, an exponent and a prefix. Digits after the prefix are decimals, as in 3k4.</summary>
    [GeneratedRegex(
        @"^(?<number>[+-]?([0-9]+([.,][0-9]*)?|\.[0-9]+))([eE](?<exponent>[+-]?[0-9]{1,3}))?"
            + @"(?>\s*)((?<prefix>[mM][eE][gG]|[fpPnNcCuU\u00b5\u03bc\u039cmkKMGgTtRr])(?<decimals>[0-9]*))?\s*$"
    )]
    private static partial Regex Number();

    /// <summary>
    /// Digits in groups of three. A comma or a point marks thousands only if it comes twice, or before the other.
    /// </summary>
    [GeneratedRegex(
        @"^[+-]?[1-9][0-9]{0,2}((?<mark>[\s'\u2019_])|(?<mark>[.,])(?=[0-9]{3}[.,][0-9]))"
            + @"[0-9]{3}(?>(\k<mark>[0-9]{3})*)(?![0-9]|\k<mark>[0-9])"
    )]
    private static partial Regex Grouped();

    [GeneratedRegex("^[+-]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex ThousandsOrDecimals();

    /// <summary>The pieces of a quantity. In 3k4 the number is 3, the prefix is k and the decimals are 4.</summary>
    private sealed record Parts(string Number, int Exponent, string Prefix, string Decimals, bool HasSymbol);
}
