using System.Buffers.Binary;
using NAudio.Wave;

namespace FilterGen.IO.Recordings;

/// <summary>
/// Writes PCM in the narrowest of 16, 24 and 32 bits that holds the samples, with full scale kept at full scale.
/// </summary>
internal sealed class WavWriter(Stream stream, int sampleRate, int channels, int bits) : ISampleWriter
{
    // Sizes in a WAV file are 32 bits wide, and the header needs some room.
    private const long MaxBytes = uint.MaxValue - (1 << 16);

    private readonly WaveFileWriter _writer = new(stream, new WaveFormat(sampleRate, StoredBits(bits), channels));
    private byte[] _buffer = [];

    public void Write(int[][] channels, int frames)
    {
        int storedBits = _writer.WaveFormat.BitsPerSample;
        int sampleBytes = storedBits / 8;
        int length = frames * channels.Length * sampleBytes;
        if (_writer.Length + length > MaxBytes)
        {
            throw new IOException("The output would pass the 4 GB limit of WAV. Split the recording, or write CSV.");
        }

        // Each sample is written as a whole int, and the next overwrites the bytes that it does not need.
        if (_buffer.Length < length + sizeof(int))
        {
            _buffer = new byte[length + sizeof(int)];
        }

        int position = 0;
        for (int frame = 0; frame < frames; frame++)
        {
            foreach (int[] channel in channels)
            {
                int leftAligned = channel[frame] << (storedBits - bits);
                BinaryPrimitives.WriteInt32LittleEndian(_buffer.AsSpan(position), leftAligned);
                position += sampleBytes;
            }
        }

        _writer.Write(_buffer, 0, length);
    }

    public void Dispose() => _writer.Dispose();

    private static int StoredBits(int sampleBits) => Math.Max(16, (sampleBits + 7) / 8 * 8);
}
