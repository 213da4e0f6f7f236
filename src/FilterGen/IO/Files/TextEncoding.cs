using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace FilterGen.IO.Files;

/// <summary>Tells the encoding of text that has no byte-order mark.</summary>
internal static partial class TextEncoding
{
    // The first wins a tie. The other Windows pages of one byte have its micro sign and no ohm sign.
    private static readonly int[] CodePages =
    [
        1252, // Western
        1253, // Greek
        437, // DOS
        10000, // Macintosh
        932, // Japanese, Shift JIS
        51932, // Japanese, EUC
        936, // Simplified Chinese
        950, // Traditional Chinese
        949, // Korean
    ];

    /// <summary>
    /// UTF-16 if it looks so, UTF-8 if valid, or else the code page in which the most quantities have a micro or an ohm
    /// sign.
    /// </summary>
    /// <param name="start">The first bytes of the text.</param>
    /// <param name="isWhole">If not, they may end within a character.</param>
    public static Encoding Of(byte[] start, bool isWhole) =>
        start switch
        {
            // UTF-16 starts with its byte-order mark, or with a character of which one byte is zero.
            [not 0, 0, ..] or [0xff, 0xfe, ..] => Encoding.Unicode,
            [0, not 0, ..] or [0xfe, 0xff, ..] => Encoding.BigEndianUnicode,
            _ when IsUtf8(start, isWhole) => Encoding.UTF8,
            _ => LikeliestCodePage(start),
        };

    private static bool IsUtf8(ReadOnlySpan<byte> start, bool isWhole)
    {
        // The bytes up to the last ASCII character hold only whole characters.
        const byte LastAscii = 127;
        int length = isWhole ? start.Length : start.LastIndexOfAnyInRange<byte>(0, LastAscii) + 1;
        return Utf8.IsValid(start[..length]);
    }

    private static Encoding LikeliestCodePage(byte[] start) =>
        CodePages
            .Select(page => CodePagesEncodingProvider.Instance.GetEncoding(page))
            .OfType<Encoding>()
            .OrderByDescending(encoding => MicroOrOhmQuantity().Count(encoding.GetString(start)))
            .First();

    /// <summary>A quantity in quotes that has a micro sign or an ohm sign.</summary>
    [GeneratedRegex("""["'](?>[0-9.,eE+-]+)\s?([\u00b5\u03bc]|[kKmM]?[\u03a9\u2126])[\w\u2126]{0,7}["'/]""")]
    private static partial Regex MicroOrOhmQuantity();
}
