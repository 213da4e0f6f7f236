using System.Globalization;
using System.Text;

namespace FilterGen.Specs;

/// <summary>Names that C, VHDL and SPICE all accept: an ASCII letter, then letters, digits and single inner underscores.</summary>
internal static class Identifier
{
    public const int MaxLength = 64;

    public static string From(string text)
    {
        // Accents are dropped before composing can differ between file systems, so a name is the same on all of them.
        string plain = string.Concat(text.Normalize(NormalizationForm.FormD)
            .Where(c => char.GetUnicodeCategory(c) != UnicodeCategory.NonSpacingMark)
            .Select(c => char.IsAsciiLetterOrDigit(c) ? c : ' '));
        string[] words = plain.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string joined = string.Join('_', words is [[var first, ..], ..] && char.IsAsciiLetter(first) ? words : ["filter", .. words]);
        return joined[..Math.Min(joined.Length, MaxLength)].TrimEnd('_');
    }
}
