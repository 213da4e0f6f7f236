using System.Globalization;
using System.Text.RegularExpressions;
using FilterGen.Diagnostics;

namespace FilterGen.IO.Text;

/// <summary>Reads a coefficient written in decimal, and says what is wrong with anything else.</summary>
internal static partial class CoefficientNumber
{
    public static bool IsNumber(string text) => TryParse(text.Replace(',', '.'), out _);

    public static double Parse(SourceText cell, bool decimalComma = false) =>
        TryParse(decimalComma ? cell.Text.Replace(',', '.') : cell.Text, out double value)
            ? value
            : throw cell.Origin.Error(Fault(cell));

    /// <summary>Whether this is what a program wrote where it had no number to write.</summary>
    public static bool IsFailed(string text) => Cells.FailedNumber().IsMatch(text) || NotFinite().IsMatch(text);

    /// <summary>
    /// Words of one length are bit patterns even when, like 4000000000000000 or 1e02, they would pass for decimals.
    /// </summary>
    /// <param name="cells">Every value of the file.</param>
    /// <param name="suspectLength">From this length on, the digits 0 to 9 are enough.</param>
    /// <param name="remedy">What to do about it in this format.</param>
    public static void RefuseBitPatterns(IReadOnlyList<SourceText> cells, int suspectLength, string remedy)
    {
        if (
            cells is [{ Text.Length: > 1 and var length } first, ..]
            && cells.All(cell => cell.Text.Length == length && cell.Text.All(char.IsAsciiHexDigit))
            && (length >= suspectLength || cells.Any(cell => cell.Text[0] == '0' || cell.Text.Any(char.IsAsciiLetter)))
        )
        {
            throw first.Origin.Error(
                $"the values, such as {first.Quoted}, look like hexadecimal or binary words, "
                    + $"but the file does not say so. {remedy}"
            );
        }
    }

    private static bool TryParse(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    private static string Fault(SourceText cell) =>
        cell.Text.Contains("...", StringComparison.Ordinal) || cell.Text.Contains('\u2026')
            ? "\"...\" stands where values may have been left out. "
                + "Save the whole array, with numpy.savetxt or writematrix."
        : IsFailed(cell.Text)
            ? $"{cell.Quoted} is not a finite number. Recover the calculation that gave it and save the file again."
        : Complex().IsMatch(cell.Text)
            ? $"{cell.Quoted} is complex, and only real filters can be read. "
                + "If the imaginary parts are zero, save the real parts alone."
        : $"{cell.Quoted} is not a number. Write each coefficient as a plain decimal, such as -0.0125 or 1.25e-2.";

    [GeneratedRegex(
        @"^[+-]?(nan|inf|infinity|\u221e|n/?a|none|null|err:[0-9]+)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NotFinite();

    [GeneratedRegex(@"[0-9.][ij]\)?$")]
    private static partial Regex Complex();
}
