using FilterGen.Diagnostics;
using FilterGen.IO.Files;

namespace FilterGen.IO.Recordings;

/// <summary>
/// Reads one channel of pulse-density modulation: packed bits with no header, each byte's top bit first. A 1 is plus
/// full scale and is read as 1, and a 0 is read as -1.
/// </summary>
internal sealed class PdmReader : ISampleReader
{
    public const int CodeBits = 1;

    private const int BitsInAByte = 8;

    // So much of a file is looked at, to tell whether its bits are written out as text.
    private const int InspectedBytes = 1024;
    private const int MinTextBytes = 16;

    private readonly FileStream _stream;
    private int _byte;
    private int _bitsLeft;

    private PdmReader(FileStream stream) => _stream = stream;

    public int Channels => 1;

    public RecordedRate? SampleRate => null;

    public int? Bits => CodeBits;

    public ImmutableArray<string> Header => [];

    public string? Warning => null;

    public double Progress => (double)_stream.Position / _stream.Length;

    public static PdmReader Open(string path)
    {
        RequirePackedBits(path);
        return new(InputFile.Open(path));
    }

    public bool Read(Span<double> frame)
    {
        if (_bitsLeft == 0)
        {
            _byte = _stream.ReadByte();
            if (_byte < 0)
            {
                return false;
            }

            _bitsLeft = BitsInAByte;
        }

        _bitsLeft--;
        frame[0] = (2 * ((_byte >> _bitsLeft) & 1)) - 1;
        return true;
    }

    public void Dispose() => _stream.Dispose();

    /// <summary>Any bytes are a valid stream, so a file of digits would be filtered as loud nonsense.</summary>
    private static void RequirePackedBits(string path)
    {
        using FileStream stream = InputFile.Open(path);
        Span<byte> start = stackalloc byte[InspectedBytes];
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        if (start.IsEmpty)
        {
            throw new Origin(path).Error("the file is empty. Give one that holds PDM bits, eight to a byte.");
        }

        if (IsText(start))
        {
            throw new Origin(path).Error(
                "this is text, and a .pdm file holds packed bits. Pack them eight to a byte, the first in the top bit."
            );
        }
    }

    /// <summary>
    /// A steady level repeats a few bytes, which may happen to be letters. It does not also have lines, or consist of
    /// both binary digits alone.
    /// </summary>
    private static bool IsText(ReadOnlySpan<byte> start)
    {
        ReadOnlySpan<byte> byteOrderMark = [0xEF, 0xBB, 0xBF];
        start = start.StartsWith(byteOrderMark) ? start[byteOrderMark.Length..] : start;

        // UTF-16 has a mark of two bytes, and a zero beside each character.
        bool isWide = start is [0xFF, 0xFE, _, 0, ..] or [0xFE, 0xFF, 0, ..];
        byte[] characters = isWide ? [.. start[2..].ToArray().Where(value => value != 0)] : start.ToArray();

        bool isPrintable = characters.All(value => (char)value is (>= ' ' and <= '~') or '\t' or '\r' or '\n');
        bool hasLines = characters.Contains((byte)'\n') || characters.Contains((byte)'\r');
        bool isDigits = characters.All(value => "01-,; \t".Contains((char)value)) && characters.Distinct().Count() > 1;
        bool hasOne = characters.Contains((byte)'1');
        return characters.Length >= MinTextBytes && isPrintable && hasOne && (hasLines || isDigits);
    }
}
