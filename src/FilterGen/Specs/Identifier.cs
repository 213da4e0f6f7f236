using System.Globalization;
using System.Text;

namespace FilterGen.Specs;

/// <summary>
/// Names that C, VHDL and SPICE all accept: an ASCII letter, then letters, digits and single inner underscores.
/// </summary>
internal static class Identifier
{
    public const int MaxLength = 64;

    // This code page's best-fit table is the same everywhere, where string.Normalize needs the system's ICU.
    private static readonly Encoding NearestAscii = CodePagesEncodingProvider.Instance.GetEncoding("x-IA5")!;

    public static string From(string text)
    {
        // A file system may store an accent with its letter or after it; either way it is dropped.
        string plain = string.Concat(
            NearestAscii
                .GetBytes([.. text.Where(c => char.GetUnicodeCategory(c) != UnicodeCategory.NonSpacingMark)])
                .Select(code => char.IsAsciiLetterOrDigit((char)code) ? (char)code : ' ')
        );
        string[] words = plain.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string joined = string.Join(
            '_',
            words is [[var first, ..], ..] && char.IsAsciiLetter(first) ? words : ["filter", .. words]
        );
        return joined[..Math.Min(joined.Length, MaxLength)].TrimEnd('_');
    }
}
