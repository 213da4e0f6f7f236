using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace FilterGen.IO.Files;

/// <summary>Tells the encoding of text that has no byte-order mark.</summary>
internal static partial class TextEncoding
{
    // Western first, which wins a tie. The other Windows pages of one byte have its micro sign and no ohm sign.
    // Then Greek, DOS, Macintosh, Japanese (two), Chinese (two) and Korean.
    private static readonly int[] CodePages = [1252, 1253, 437, 10000, 932, 51932, 936, 950, 949];

    /// <summary>
    /// UTF-16 if it looks so, UTF-8 if valid, or else the code page in which the most quantities have a micro or an ohm
    /// sign.
    /// </summary>
    /// <param name="start">The first bytes of the text.</param>
    /// <param name="isWhole">If not, they may end within a character.</param>
    public static Encoding Of(byte[] start, bool isWhole) =>
        start switch
        {
            [not 0, 0, ..] or [0xff, 0xfe, ..] => Encoding.Unicode,
            [0, not 0, ..] or [0xfe, 0xff, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(
                    start.AsSpan(0, isWhole ? start.Length : start.AsSpan().LastIndexOfAnyInRange<byte>(0, 127) + 1)
                ) => Encoding.UTF8,
            _ => CodePages
                .Select(page => CodePagesEncodingProvider.Instance.GetEncoding(page)!)
                .MaxBy(page => SignedQuantity().Count(page.GetString(start)))!,
        };

    [GeneratedRegex("""["'](?>[0-9.,eE+-]+)\s?([\u00b5\u03bc]|[kKmM]?[\u03a9\u2126])[\w\u2126]{0,7}["'/]""")]
    private static partial Regex SignedQuantity();
}
