using System.Globalization;
using System.Text.RegularExpressions;
using FilterGen.Diagnostics;

namespace FilterGen.IO.Text;

/// <summary>Reads a coefficient written in decimal, and says what is wrong with anything else.</summary>
internal static partial class CoefficientNumber
{
    public static bool IsNumber(string text) => TryParse(text.Replace(',', '.'), out _);

    public static double Parse(SourceText cell, bool decimalComma = false)
    {
        string text = decimalComma ? cell.Text.Replace(',', '.') : cell.Text;
        if (!TryParse(text, out double value))
        {
            throw cell.Origin.Error(DescribeFault(cell));
        }

        return value;
    }

    /// <summary>Whether this is what a program wrote where it had no number to write.</summary>
    public static bool IsFailed(string text) => Cells.FailedNumber().IsMatch(text) || NotFinite().IsMatch(text);

    /// <summary>
    /// Refuses words of one length that look like bit patterns, even when, like 4000000000000000 or 1e02, they would
    /// pass for decimals.
    /// </summary>
    /// <param name="cells">Every value of the file.</param>
    /// <param name="suspectLength">From this length on, the digits 0 to 9 are enough.</param>
    /// <param name="remedy">What to do about it in this format.</param>
    public static void RefuseBitPatterns(IReadOnlyList<SourceText> cells, int suspectLength, string remedy)
    {
        if (LookLikeBitPatterns(cells, suspectLength))
        {
            SourceText first = cells[0];
            throw first.Origin.Error(
                $"the values, such as {first.Quoted}, look like hexadecimal or binary words, "
                    + $"but the file does not say so. {remedy}"
            );
        }
    }

    private static bool LookLikeBitPatterns(IReadOnlyList<SourceText> cells, int suspectLength)
    {
        int length = cells.Count > 0 ? cells[0].Text.Length : 0;
        bool IsHexWord(SourceText cell) => cell.Text.Length == length && cell.Text.All(char.IsAsciiHexDigit);
        static bool IsUnlikeDecimal(SourceText cell) => cell.Text[0] == '0' || cell.Text.Any(char.IsAsciiLetter);

        return length > 1 && cells.All(IsHexWord) && (length >= suspectLength || cells.Any(IsUnlikeDecimal));
    }

    private static bool TryParse(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    private static string DescribeFault(SourceText cell)
    {
        if (cell.Text.Contains("...", StringComparison.Ordinal) || cell.Text.Contains(SpecialCharacters.Ellipsis))
        {
            return "\"...\" stands where values may have been left out. "
                + "Save the whole array, with numpy.savetxt or writematrix.";
        }

        if (IsFailed(cell.Text))
        {
            return $"{cell.Quoted} is not a finite number. "
                + "Mend the calculation that gave it and save the file again.";
        }

        if (ImaginarySuffix().IsMatch(cell.Text))
        {
            return $"{cell.Quoted} is complex, and only real filters can be read. "
                + "If the imaginary parts are zero, save the real parts alone.";
        }

        return $"{cell.Quoted} is not a number. Write each coefficient as a plain decimal, such as -0.0125 or 1.25e-2.";
    }

    [GeneratedRegex(
        @"^[+-]?(nan|inf|infinity|\u221e|n/?a|none|null|err:[0-9]+)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NotFinite();

    [GeneratedRegex(@"[0-9.][ij]\)?$")]
    private static partial Regex ImaginarySuffix();
}
