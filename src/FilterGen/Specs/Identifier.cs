using System.Globalization;
using System.Text;

namespace FilterGen.Specs;

/// <summary>
/// Names that C, VHDL and SPICE all accept: an ASCII letter, then letters, digits and single inner underscores.
/// </summary>
internal static class Identifier
{
    public const int MaxLength = 64;

    /// <summary>The form as a regular expression, for the schema.</summary>
    public const string Pattern = "^[A-Za-z](_?[A-Za-z0-9])*$";

    // This code page's best-fit table is the same everywhere, where string.Normalize needs the system's ICU.
    private static readonly Encoding NearestAscii = CodePagesEncodingProvider.Instance.GetEncoding("x-IA5")!;

    /// <summary>The identifier nearest to any text.</summary>
    public static string From(string text)
    {
        string[] words = AsciiWords(text);
        bool startsWithLetter = words.Length > 0 && char.IsAsciiLetter(words[0][0]);
        string joined = string.Join('_', startsWithLetter ? words : ["filter", .. words]);
        return joined[..Math.Min(joined.Length, MaxLength)].TrimEnd('_');
    }

    /// <summary>The runs of letters and digits, each as its nearest ASCII character.</summary>
    private static string[] AsciiWords(string text)
    {
        // A file system may store an accent with its letter or after it; either way it is dropped.
        char[] unaccented = [.. text.Where(c => char.GetUnicodeCategory(c) != UnicodeCategory.NonSpacingMark)];
        IEnumerable<char> ascii = NearestAscii.GetBytes(unaccented).Select(code => (char)code);
        string spaced = string.Concat(ascii.Select(c => char.IsAsciiLetterOrDigit(c) ? c : ' '));
        return spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }
}
