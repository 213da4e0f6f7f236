namespace FilterGen.IO.Recordings;

/// <summary>A column of a capture.</summary>
/// <param name="Index">Its place in a row, from 0.</param>
/// <param name="Name">Its name, which is empty if it has none.</param>
/// <param name="Scale">The factor that takes its values to seconds or volts.</param>
internal sealed record CaptureColumn(int Index, string Name, double Scale);

/// <summary>
/// Where a capture has its times and its channels. A capture is the CSV that an oscilloscope or a logger writes.
/// </summary>
/// <param name="PreambleRows">How many rows come before the samples.</param>
/// <param name="Time">The column of times, if there is one.</param>
/// <param name="Channels">The columns of samples, from left to right.</param>
/// <param name="StatedInterval">The seconds between samples, if the settings say.</param>
/// <param name="IsInVolts">Whether the file says that its samples are voltages.</param>
internal sealed record CaptureLayout(
    int PreambleRows,
    CaptureColumn? Time,
    ImmutableArray<CaptureColumn> Channels,
    double? StatedInterval,
    bool IsInVolts
)
{
    /// <summary>How many cells a row of samples has.</summary>
    public int Width { get; } = Math.Max(Channels[^1].Index, Time?.Index ?? 0) + 1;
}
