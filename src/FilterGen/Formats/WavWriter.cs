using System.Buffers.Binary;
using NAudio.Wave;

namespace FilterGen.Formats;

/// <summary>Writes PCM in the narrowest of 16, 24 and 32 bits that holds the samples, with full scale kept at full scale.</summary>
internal sealed class WavWriter(Stream stream, int sampleRate, int channels, int bits) : ISampleWriter
{
    // Sizes in a WAV file are 32 bits wide.
    private const long MostBytes = uint.MaxValue - (1 << 16);

    private readonly WaveFileWriter _writer = new(stream, new WaveFormat(sampleRate, Math.Max(16, (bits + 7) / 8 * 8), channels));

    public void Write(ReadOnlySpan<int> frame)
    {
        if (_writer.Length > MostBytes)
        {
            throw new IOException("The output would pass the 4 GB limit of WAV. Split the recording, or write CSV.");
        }

        Span<byte> word = stackalloc byte[4];
        foreach (int sample in frame)
        {
            BinaryPrimitives.WriteInt32LittleEndian(word, sample << (32 - bits));
            _writer.Write(word[^(_writer.WaveFormat.BitsPerSample / 8)..]);
        }
    }

    public void Dispose() => _writer.Dispose();
}
