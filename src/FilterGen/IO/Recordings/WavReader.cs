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
    private const int FloatCodeBits = 24;
    private const int BufferedFrames = 4096;

    // Samples of 8 bits are unsigned, and this is their zero.
    private const int UnsignedZero = 128;

    // A file that gives no samples and is longer than this holds more than a header.
    private const int MaxHeaderBytes = 1024;

    private readonly Origin _origin;
    private readonly FileStream _stream;
    private readonly WaveFileReader _reader;
    private readonly WavFormat _format;
    private readonly bool _isCutShort;
    private readonly byte[] _buffer;
    private int _bufferedBytes;
    private int _bufferPosition;
    private long _framesRead;

    private WavReader(Origin origin, FileStream stream, WaveFileReader reader, WavFormat format, bool isCutShort)
    {
        _origin = origin;
        _stream = stream;
        _reader = reader;
        _format = format;
        _isCutShort = isCutShort;
        _buffer = new byte[format.FrameBytes * BufferedFrames];
    }

    public int Channels => _format.Channels;

    /// <summary>The header holds the rate as a whole number, so it may have been rounded.</summary>
    public RecordedRate? SampleRate => new(_format.SampleRate, ToleranceHz: 0.5);

    public int? Bits => _format.IsFloat ? FloatCodeBits : 8 * _format.SampleBytes;

    public ImmutableArray<string> Header => [];

    public string? Warning =>
        DisagreesWithHeader
            ? _origin.Describe(
                "",
                Invariant($"the file does not hold what its header says; {_framesRead} samples were read. ")
                    + "It may have been cut short."
            )
            : null;

    public double Progress => (double)_stream.Position / _stream.Length;

    private bool DisagreesWithHeader => _isCutShort || (_framesRead == 0 && _stream.Length > MaxHeaderBytes);

    public static WavReader Open(string path)
    {
        var origin = new Origin(path);
        FileStream stream = InputFile.Open(path);
        try
        {
            bool isCutShort = IsShorterThanItsHeaderSays(stream);
            WaveFileReader reader = ReadChunks(stream, origin);
            WavFormat format = WavFormat.FromHeader(reader.WaveFormat, origin);
            return new WavReader(origin, stream, reader, format, isCutShort);
        }
        catch (InvalidInputException)
        {
            stream.Dispose();
            throw;
        }
    }

    public bool Read(Span<double> frame)
    {
        int sampleBytes = _format.SampleBytes;
        int frameBytes = sampleBytes * frame.Length;
        if (_bufferedBytes - _bufferPosition < frameBytes)
        {
            _bufferedBytes = _reader.Read(_buffer.AsSpan());
            _bufferPosition = 0;
            if (_bufferedBytes < frameBytes)
            {
                return false;
            }
        }

        for (int channel = 0; channel < frame.Length; channel++)
        {
            double code = Decode(_buffer.AsSpan(_bufferPosition, sampleBytes));
            if (!double.IsFinite(code))
            {
                throw _origin.Error(Invariant($"sample {_framesRead} is not a finite number. Repair the recording."));
            }

            frame[channel] = code;
            _bufferPosition += sampleBytes;
        }

        _framesRead++;
        return true;
    }

    public void Dispose()
    {
        _reader.Dispose();
        _stream.Dispose();
    }

    /// <summary>NAudio reads a file that was cut short without complaint, so the size is checked here.</summary>
    private static bool IsShorterThanItsHeaderSays(FileStream stream)
    {
        // The file starts with "RIFF" and the size of the rest. A final byte of padding may be missing.
        const int RiffHeaderBytes = 8;
        const int PaddingBytes = 1;

        // A size of all ones is how streaming writers say "unknown".
        const uint UnknownSize = uint.MaxValue;

        Span<byte> header = stackalloc byte[RiffHeaderBytes];
        RandomAccess.Read(stream.SafeFileHandle, header, fileOffset: 0);
        uint statedSize = BinaryPrimitives.ReadUInt32LittleEndian(header[^sizeof(uint)..]);
        return statedSize != UnknownSize && statedSize > stream.Length - RiffHeaderBytes + PaddingBytes;
    }

    private static WaveFileReader ReadChunks(FileStream stream, Origin origin)
    {
        try
        {
            return new WaveFileReader(stream);
        }
        catch (Exception error) when (MeansDamagedHeader(error))
        {
            throw origin.Error($"this is not a WAV file, or its header is damaged. {WavFormat.Remedy}");
        }
    }

    private static bool MeansDamagedHeader(Exception error) =>
        error
            is FormatException
                or IOException
                or InvalidDataException
                or ArgumentException
                or InvalidOperationException
                or ArithmeticException
                or NotSupportedException;

    private double Decode(ReadOnlySpan<byte> bytes) =>
        bytes.Length switch
        {
            1 => bytes[0] - UnsignedZero,
            2 => BinaryPrimitives.ReadInt16LittleEndian(bytes),
            3 => (BinaryPrimitives.ReadInt16LittleEndian(bytes[1..]) << 8) | bytes[0],
            4 when !_format.IsFloat => BinaryPrimitives.ReadInt32LittleEndian(bytes),
            4 => Math.ScaleB(BinaryPrimitives.ReadSingleLittleEndian(bytes), FloatCodeBits - 1),
            _ => Math.ScaleB(BinaryPrimitives.ReadDoubleLittleEndian(bytes), FloatCodeBits - 1),
        };
}
