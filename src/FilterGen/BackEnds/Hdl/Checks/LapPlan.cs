namespace FilterGen.BackEnds.Hdl.Checks;

/// <summary>
/// How far a bench takes a core round its longest delay. In full, junk fills that delay before the reset, and the
/// vectors then go round it twice. A slow simulation gives up the second lap first, then the junk, and then the first.
/// </summary>
/// <param name="JunkSamples">How many samples of junk come before the reset.</param>
/// <param name="MinSamples">How many samples the vectors must have at least.</param>
internal sealed record LapPlan(int JunkSamples, int MinSamples)
{
    // So many samples beyond a lap show what it has left. As junk, they fill the words that are read first.
    private const int SpareSamples = 16;

    /// <param name="lapSamples">The length of the longest delay; 0 for none.</param>
    /// <param name="affordableSamples">How many samples the simulator has time for.</param>
    public static LapPlan For(int lapSamples, int affordableSamples)
    {
        if (lapSamples == 0)
        {
            return new(JunkSamples: 0, MinSamples: 0);
        }

        int lap = lapSamples + SpareSamples;
        return (affordableSamples / lap) switch
        {
            0 => new(SpareSamples, MinSamples: 0),
            1 => new(SpareSamples, lap),
            2 => new(lap, lap),
            _ => new(lap, 2 * lap),
        };
    }
}
