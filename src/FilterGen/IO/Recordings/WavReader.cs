using System.Buffers.Binary;
using FilterGen.Diagnostics;
using FilterGen.IO.Files;
using NAudio.Wave;

namespace FilterGen.IO.Recordings;

/// <summary>
/// Reads WAV: integers of 8, 16, 24 or 32 bits, or floats, which are scaled to 24-bit codes; plain or extensible.
/// </summary>
internal sealed class WavReader : ISampleReader
{
    private const int FloatBits = 24;
    private const int MaxChannels = 256;
    private const string Remedy = "Save it as an uncompressed WAV file.";

    private readonly Origin _origin;
    private readonly FileStream _stream;
    private readonly WaveFileReader _reader;
    private readonly bool _isCutShort;
    private readonly bool _isFloat;
    private readonly int _sampleBytes;
    private readonly byte[] _buffer;
    private int _filled;
    private int _position;
    private long _frames;

    public WavReader(string path)
    {
        (_origin, _stream) = (new Origin(path), InputFile.Open(path));
        try
        {
            _isCutShort = IsShorterThanItsHeaderSays(_stream);
            _reader = OpenChunks();
            WaveFormat format = _reader.WaveFormat;
            WaveFormatEncoding encoding = EncodingOf(format);
            (_isFloat, _sampleBytes) = (encoding == WaveFormatEncoding.IeeeFloat, (format.BitsPerSample + 7) / 8);
            if (
                !(
                    _isFloat
                        ? format.BitsPerSample is 32 or 64
                        : encoding == WaveFormatEncoding.Pcm && _sampleBytes is >= 1 and <= 4
                )
            )
            {
                throw _origin.Error(
                    Invariant($"{format.BitsPerSample}-bit {encoding} samples cannot be read. {Remedy}")
                );
            }

            if (
                format.Channels is < 1 or > MaxChannels
                || format.SampleRate < 1
                || format.BlockAlign != format.Channels * _sampleBytes
            )
            {
                throw _origin.Error($"its header gives an impossible rate, channel count or frame size. {Remedy}");
            }

            _buffer = new byte[format.BlockAlign * 4096];
        }
        catch (InvalidInputException)
        {
            _stream.Dispose();
            throw;
        }
    }

    public int Channels => _reader.WaveFormat.Channels;

    public RecordedRate? SampleRate => new(_reader.WaveFormat.SampleRate, Slack: 0.5);

    public int? Bits => _isFloat ? FloatBits : 8 * _sampleBytes;

    public ImmutableArray<string> Header => [];

    public string? Warning =>
        _isCutShort || (_frames == 0 && _stream.Length > 1024)
            ? _origin.Describe(
                "",
                Invariant($"the file does not hold what its header says; {_frames} samples were read. ")
                    + "It may have been cut short."
            )
            : null;

    public double Progress => (double)_stream.Position / _stream.Length;

    public bool Read(Span<double> frame)
    {
        if (_filled - _position < _sampleBytes * frame.Length)
        {
            (_filled, _position) = (_reader.Read(_buffer.AsSpan()), 0);
            if (_filled < _sampleBytes * frame.Length)
            {
                return false;
            }
        }

        for (int channel = 0; channel < frame.Length; channel++, _position += _sampleBytes)
        {
            frame[channel] = Decode(_buffer.AsSpan(_position, _sampleBytes));
            if (!double.IsFinite(frame[channel]))
            {
                throw _origin.Error(Invariant($"sample {_frames} is not a finite number. Repair the recording."));
            }
        }

        _frames++;
        return true;
    }

    public void Dispose()
    {
        _reader.Dispose();
        _stream.Dispose();
    }

    /// <summary>
    /// An extensible header keeps the real format tag at the start of its GUID, six bytes into the extension.
    /// </summary>
    private static WaveFormatEncoding EncodingOf(WaveFormat format) =>
        format switch
        {
            WaveFormatExtensible extensible => (WaveFormatEncoding)
                BinaryPrimitives.ReadUInt16LittleEndian(extensible.SubFormat.ToByteArray()),
            WaveFormatExtraData { Encoding: WaveFormatEncoding.Extensible, ExtraSize: >= 22 } extra =>
                (WaveFormatEncoding)BinaryPrimitives.ReadUInt16LittleEndian(extra.ExtraData.AsSpan(6)),
            _ => format.Encoding,
        };

    /// <summary>
    /// The library reads such a file without a word. A size of all ones is how streaming writers say "unknown".
    /// </summary>
    private static bool IsShorterThanItsHeaderSays(FileStream stream)
    {
        Span<byte> start = stackalloc byte[8];
        RandomAccess.Read(stream.SafeFileHandle, start, 0);
        return BinaryPrimitives.ReadUInt32LittleEndian(start[4..]) is var size and not uint.MaxValue
            && size > stream.Length - 8 + 1;
    }

    private WaveFileReader OpenChunks()
    {
        try
        {
            return new WaveFileReader(_stream);
        }
        catch (Exception error)
            when (error
                    is FormatException
                        or IOException
                        or InvalidDataException
                        or ArgumentException
                        or InvalidOperationException
                        or ArithmeticException
                        or NotSupportedException
            )
        {
            throw _origin.Error($"this is not a WAV file, or its header is damaged. {Remedy}");
        }
    }

    private double Decode(ReadOnlySpan<byte> bytes) =>
        (bytes.Length, _isFloat) switch
        {
            (4, true) => Math.ScaleB(BinaryPrimitives.ReadSingleLittleEndian(bytes), FloatBits - 1),
            (8, _) => Math.ScaleB(BinaryPrimitives.ReadDoubleLittleEndian(bytes), FloatBits - 1),
            (1, _) => bytes[0] - 128,
            (2, _) => BinaryPrimitives.ReadInt16LittleEndian(bytes),
            (3, _) => (BinaryPrimitives.ReadInt16LittleEndian(bytes[1..]) << 8) | bytes[0],
            _ => BinaryPrimitives.ReadInt32LittleEndian(bytes),
        };
}
