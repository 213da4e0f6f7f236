using System.Globalization;
using System.Text.RegularExpressions;

namespace FilterGen.Diagnostics;

/// <summary>What a unit measures, where that changes how its prefixes are read.</summary>
internal enum Dimension
{
    Other,
    Length,
    Resistance,
    Inductance,
    Capacitance,
}

/// <summary>A unit of measure, and how quantities in it are read.</summary>
/// <param name="Noun">What the unit measures, with its article.</param>
/// <param name="Example">A well-formed quantity.</param>
/// <param name="TakesPrefix">Whether k, M and the like apply.</param>
/// <param name="Symbols">Its spellings, longest first, in any letter case.</param>
internal sealed partial record Unit(string Noun, string Example, bool TakesPrefix, params string[] Symbols)
{
    public static Unit Hertz { get; } = new("a frequency", "3.4 kHz", true, "hertz", "hz");

    public static Unit Decibel { get; } = new("a level in dB", "0.5 dB", false, "db");

    public static Unit Ohm { get; } =
        new("a resistance", "50 ohm", true, "ohms", "ohm", "\u03a9", "\u2126", "r")
        {
            Dimension = Dimension.Resistance,
        };

    public static Unit Henry { get; } =
        new("an inductance", "220 nH", true, "henry", "h") { Dimension = Dimension.Inductance };

    public static Unit Farad { get; } =
        new("a capacitance", "10 uF", true, "farad", "f") { Dimension = Dimension.Capacitance };

    public static Unit Siemens { get; } = new("a conductance", "1 uS", true, "siemens", "mho", "s");

    /// <summary>
    /// Its symbol is read before any prefix, so that 5 m is five metres and 5 mm a thousandth of that.
    /// </summary>
    public static Unit Metre { get; } =
        new("a length", "100 m", true, "metres", "meters", "metre", "meter", "m") { Dimension = Dimension.Length };

    public static Unit Volt { get; } = new("a voltage", "2.5 V", true, "volts", "volt", "v");

    public static Unit Percent { get; } = new("a percentage", "5%", false, "%");

    public static Unit Plain { get; } = new("a number", "0.5", false);

    public static Unit Lsb { get; } = new("a number of LSB", "0.6", false, "lsb");

    public Dimension Dimension { get; init; }

    /// <summary>Whether a length may follow, as in ohm/km. Without one, the value is for a metre.</summary>
    public bool IsPerLength { get; init; }

    /// <summary>Reads <c>3.4 kHz</c>, <c>3400</c>, <c>3.4k</c>, <c>3k4</c>, <c>3 400</c> or <c>3,4 kHz</c>.</summary>
    /// <exception cref="FormatException">The message says what is wrong and what to write.</exception>
    public double Parse(string text)
    {
        string trimmed = text.Trim().Replace('\u2212', '-');
        if (IsPerLength && trimmed.Split('/', StringSplitOptions.TrimEntries) is [var amount, var length])
        {
            return Parse(amount)
                / (
                    length.ToLowerInvariant() switch
                    {
                        "ft" => 0.3048,
                        "kft" => 304.8,
                        "in" => 0.0254,
                        "mi" or "mile" => 1609.344,
                        [.., 'm'] => Metre.Parse(char.IsAsciiDigit(length[0]) ? length : "1 " + length),
                        _ => throw new FormatException(
                            $"{UserText.Quote(text)} is not for a known length. End it in /m, /km, /ft or /mile."
                        ),
                    }
                );
        }

        string? symbol = Symbols.FirstOrDefault(s => trimmed.EndsWith(s, StringComparison.OrdinalIgnoreCase));
        Match match = Number().Match(Ungrouped(trimmed[..^(symbol?.Length ?? 0)]));
        (string number, string prefix, string decimals) = (
            match.Groups["number"].Value,
            match.Groups["prefix"].Value,
            match.Groups["decimals"].Value
        );
        if (
            !match.Success
            || (prefix.Length > 0 && !TakesPrefix)
            || (prefix is "c" or "C" && Dimension != Dimension.Length)
            || (prefix is "R" or "r" && Dimension != Dimension.Resistance)
            || (prefix == "f" && symbol is null)
            || (decimals.Length > 0 && !number.All(char.IsAsciiDigit))
        )
        {
            throw new FormatException($"{UserText.Quote(text)} is not {Noun}. Write it like \"{Example}\".");
        }

        if (ThousandsOrDecimals().IsMatch(number))
        {
            throw new FormatException(
                $"the comma in {UserText.Quote(text)} could mark thousands or decimals. "
                    + $"Write {number.Replace(",", "")} or {number.Replace(',', '.')}."
            );
        }

        if (prefix == "m" && this == Hertz && !trimmed.EndsWith("mHz", StringComparison.Ordinal))
        {
            throw new FormatException($"the m in {UserText.Quote(text)} could be milli or mega. Write mHz or MHz.");
        }

        // Text in capitals loses the difference, and no part has megahenries or megafarads.
        if (
            prefix == "M"
            && (
                Dimension is Dimension.Inductance or Dimension.Capacitance
                || trimmed.EndsWith("MM", StringComparison.Ordinal)
            )
        )
        {
            throw new FormatException(
                $"the M in {UserText.Quote(text)} could be milli or mega. "
                    + "Write m for milli, or a power of ten, like 1e6."
            );
        }

        // The prefix joins the exponent as text, so that 3.4 kHz is exactly 3400.
        int exponent = match.Groups["exponent"].Success
            ? int.Parse(match.Groups["exponent"].Value, CultureInfo.InvariantCulture)
            : 0;
        string mantissa = number.Replace(',', '.') + (decimals.Length > 0 ? "." : "") + decimals;
        return double.Parse(Invariant($"{mantissa}e{exponent + PowerOfTen(prefix)}"), CultureInfo.InvariantCulture);
    }

    /// <summary>Drops the marks between thousands, where they can be nothing else.</summary>
    private static string Ungrouped(string text) =>
        Grouped().Match(text) is { Success: true } match
            ? match.Value.Replace(match.Groups["mark"].Value, "") + text[match.Length..]
            : text;

    private static int PowerOfTen(string prefix) =>
        prefix == "m"
            ? -3
            : prefix.ToLowerInvariant() switch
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
                _ => -6,
            };

    [GeneratedRegex(
        @"^(?<number>[+-]?([0-9]+([.,][0-9]*)?|\.[0-9]+))([eE](?<exponent>[+-]?[0-9]{1,3}))?"
            + @"(?>\s*)((?<prefix>[mM][eE][gG]|[fpPnNcCuU\u00b5\u03bc\u039cmkKMGgTtRr])(?<decimals>[0-9]*))?\s*$"
    )]
    private static partial Regex Number();

    /// <summary>A comma or a point marks thousands only if it comes twice, or before the other.</summary>
    [GeneratedRegex(
        @"^[+-]?[1-9][0-9]{0,2}((?<mark>[\s'\u2019_])|(?<mark>[.,])(?=[0-9]{3}[.,][0-9]))"
            + @"[0-9]{3}(?>(\k<mark>[0-9]{3})*)(?![0-9]|\k<mark>[0-9])"
    )]
    private static partial Regex Grouped();

    [GeneratedRegex("^[+-]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex ThousandsOrDecimals();
}
