namespace FilterGen.IO.Recordings;

/// <summary>A recording that is written a block of frames at a time.</summary>
internal interface ISampleWriter : IDisposable
{
    /// <summary>Takes the first <paramref name="frames"/> samples of each channel.</summary>
    void Write(int[][] channels, int frames);
}
