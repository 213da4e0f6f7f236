using System.Text.RegularExpressions;

namespace FilterGen.IO.Recordings;

/// <summary>Reads the labels above a capture's column, which give its name, its unit or both.</summary>
internal static partial class CaptureLabels
{
    public static bool NamesTime(string label) => TimeLabel().IsMatch(label);

    /// <summary>Whether the label is that of a column that only numbers the samples.</summary>
    public static bool NamesCounter(string label) => CounterLabel().IsMatch(label);

    public static bool MentionsVolts(string text) => Volts().IsMatch(text);

    /// <summary>Chooses a column's name: its source in the settings, or else the label that is not a unit.</summary>
    public static string NameOf(string[] labels, string? source)
    {
        string name = source ?? labels.LastOrDefault(label => !UnitAlone().IsMatch(label)) ?? labels.LastOrDefault("");

        // Keysight names a channel by a bare number.
        return name is [>= '1' and <= '9'] ? $"CH{name}" : name;
    }

    /// <summary>The factor for the SI prefix of a column's unit, such as the m of "mV".</summary>
    public static double ScaleOf(string[] labels)
    {
        string? prefix = labels
            .Select(label => PrefixedUnit().Match(label).Groups["prefix"].Value)
            .LastOrDefault(text => text.Length > 0);
        return prefix switch
        {
            null => 1,
            "m" => 1e-3,
            "n" => 1e-9,

            // Micro has three spellings: u, the micro sign and the Greek mu.
            _ => 1e-6,
        };
    }

    [GeneratedRegex(
        @"^(time(stamp)?|t|zeit|temps|tiempo|seconds?|secs?|s|x-axis)($|[ _(\[/])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TimeLabel();

    [GeneratedRegex(@"^(sequence|index|nr|n)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex CounterLabel();

    [GeneratedRegex(@"(?<!\p{L})([mu\u00b5\u03bc]?V|(?i:volts?|voltage))(?!\p{L})")]
    private static partial Regex Volts();

    /// <summary>A label such as "(mV)", "Volt" or "Value", or an empty one.</summary>
    [GeneratedRegex(@"^[(\[]?([mu\u00b5\u03bc]?V|(?i:volts?|value)|)[)\]]?$")]
    private static partial Regex UnitAlone();

    /// <summary>Seconds or volts with a prefix, as a word of its own.</summary>
    [GeneratedRegex(@"(?<!\p{L})(?<prefix>[mnu\u00b5\u03bc])[sV](?!\p{L})")]
    private static partial Regex PrefixedUnit();
}
