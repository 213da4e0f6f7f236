using System.Buffers.Binary;
using FilterGen.Diagnostics;
using NAudio.Wave;

namespace FilterGen.IO.Recordings;

/// <summary>How a WAV file that can be read stores its samples.</summary>
/// <param name="Channels">The samples in a frame.</param>
/// <param name="SampleRate">The frames in a second.</param>
/// <param name="SampleBytes">The size of one sample.</param>
/// <param name="IsFloat">Whether the samples are floating-point numbers, and not integers.</param>
internal readonly record struct WavFormat(int Channels, int SampleRate, int SampleBytes, bool IsFloat)
{
    public const string Remedy = "Save it as an uncompressed WAV file.";

    private const int MaxChannels = 256;

    // An extensible header has an extension of this size, with the GUID of the real format at this offset.
    private const int ExtensionBytes = 22;
    private const int GuidOffset = 6;

    public int FrameBytes => Channels * SampleBytes;

    /// <summary>Takes the format from a file's header, and refuses one that cannot be read.</summary>
    public static WavFormat FromHeader(WaveFormat header, Origin file)
    {
        WaveFormatEncoding encoding = EncodingOf(header);
        int sampleBytes = (header.BitsPerSample + 7) / 8;
        bool isSupported = encoding switch
        {
            WaveFormatEncoding.IeeeFloat => header.BitsPerSample is 32 or 64,
            WaveFormatEncoding.Pcm => sampleBytes is >= 1 and <= 4,
            _ => false,
        };
        if (!isSupported)
        {
            throw file.Error(Invariant($"{header.BitsPerSample}-bit {encoding} samples cannot be read. {Remedy}"));
        }

        bool isFloat = encoding == WaveFormatEncoding.IeeeFloat;
        var format = new WavFormat(header.Channels, header.SampleRate, sampleBytes, isFloat);
        if (format.Channels is < 1 or > MaxChannels || format.SampleRate < 1 || header.BlockAlign != format.FrameBytes)
        {
            throw file.Error($"its header gives an impossible rate, channel count or frame size. {Remedy}");
        }

        return format;
    }

    private static WaveFormatEncoding EncodingOf(WaveFormat header) =>
        header switch
        {
            WaveFormatExtensible extensible => EncodingInGuid(extensible.SubFormat.ToByteArray()),
            WaveFormatExtraData { Encoding: WaveFormatEncoding.Extensible, ExtraSize: >= ExtensionBytes } extra =>
                EncodingInGuid(extra.ExtraData.AsSpan(GuidOffset)),
            _ => header.Encoding,
        };

    /// <summary>An extensible header keeps the real format tag at the start of its GUID.</summary>
    private static WaveFormatEncoding EncodingInGuid(ReadOnlySpan<byte> guid) =>
        (WaveFormatEncoding)BinaryPrimitives.ReadUInt16LittleEndian(guid);
}
