namespace FilterGen.IO.Recordings;

/// <summary>A file's sample rate, and how far the true one may be from it.</summary>
internal readonly record struct RecordedRate(double Hertz, double ToleranceHz)
{
    public bool Matches(double hertz) => Math.Abs(Hertz - hertz) <= ToleranceHz;
}

/// <summary>A recording, read a frame at a time so that its length does not matter.</summary>
internal interface ISampleReader : IDisposable
{
    int Channels { get; }

    /// <summary>The rate of the recording; null where the format does not say.</summary>
    RecordedRate? SampleRate { get; }

    /// <summary>
    /// The width that the file's codes fill; null where they are plain numbers, to be taken as they are.
    /// </summary>
    int? Bits { get; }

    /// <summary>A name for each channel, or none.</summary>
    ImmutableArray<string> Header { get; }

    /// <summary>What the user should know about the file, once it has been read to its end.</summary>
    string? Warning { get; }

    /// <summary>About what share of the file has been read.</summary>
    double Progress { get; }

    /// <summary>How many of the samples read so far the instrument marked as beyond its range.</summary>
    long Overloads => 0;

    /// <summary>Says how the values were taken to codes of this width, where the format leaves that open.</summary>
    string? DescribeScaling(int bits) => null;

    /// <summary>Fills in a code for each channel, or returns false at the end.</summary>
    bool Read(Span<double> frame);
}
