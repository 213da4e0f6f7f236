using System.Buffers.Binary;
using NAudio.Wave;

namespace FilterGen.IO.Recordings;

/// <summary>
/// Writes PCM in the narrowest of 16, 24 and 32 bits that holds the samples, with full scale kept at full scale.
/// </summary>
internal sealed class WavWriter(Stream stream, int sampleRate, int channels, int bits) : ISampleWriter
{
    // Sizes in a WAV file are 32 bits wide.
    private const long MaxBytes = uint.MaxValue - (1 << 16);

    private readonly WaveFileWriter _writer = new(
        stream,
        new WaveFormat(sampleRate, Math.Max(16, (bits + 7) / 8 * 8), channels)
    );
    private byte[] _bytes = [];

    public void Write(int[][] channels, int frames)
    {
        int width = _writer.WaveFormat.BitsPerSample / 8,
            length = frames * channels.Length * width;
        if (_writer.Length + length > MaxBytes)
        {
            throw new IOException("The output would pass the 4 GB limit of WAV. Split the recording, or write CSV.");
        }

        // Each sample is written as a whole word, and the next overwrites what it does not need.
        _bytes = _bytes.Length < length + sizeof(int) ? new byte[length + sizeof(int)] : _bytes;
        for (int frame = 0, at = 0; frame < frames; frame++)
        {
            foreach (int[] channel in channels)
            {
                BinaryPrimitives.WriteInt32LittleEndian(_bytes.AsSpan(at), channel[frame] << ((8 * width) - bits));
                at += width;
            }
        }

        _writer.Write(_bytes, 0, length);
    }

    public void Dispose() => _writer.Dispose();
}
