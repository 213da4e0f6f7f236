using FilterGen.BackEnds.C.Prices;

namespace FilterGen.BackEnds.C.Costs;

/// <summary>How NAME_process_frames takes interleaved samples through the filter.</summary>
internal enum FrameLoop
{
    /// <summary>They go to NAME_process as they stand, since there is one channel or no state.</summary>
    Whole,

    /// <summary>Each channel is copied to a buffer for NAME_process, and back.</summary>
    Buffered,

    /// <summary>A second copy of the loop steps over the other channels, by a constant.</summary>
    Strided,

    /// <summary>One loop takes that step as an argument, and serves NAME_process too.</summary>
    Shared,
}

/// <summary>The shape of NAME_process_frames: the least flash that leaves a sample under a tenth dearer.</summary>
/// <param name="Channels">The samples in a frame.</param>
/// <param name="Loop">How it goes through them.</param>
/// <param name="BufferLength">The samples of one channel that a buffered loop copies at a time.</param>
internal sealed record FramePlan(int Channels, FrameLoop Loop, int BufferLength)
{
    // This is well under a tenth, because both the filter's cost and the copies' are estimates.
    private const double MaxShareOfCopies = 0.06;

    private const int MinBufferLength = 32;

    // A call saves and restores about so many words, and loads the filter's constants.
    private const double SpillsOfACall = 32;

    public static FramePlan Choose(int channels, CodePlan code, int graphStates, ProcessorCosts costs)
    {
        int turns = (MinBufferLength + code.SamplesPerTurn - 1) / code.SamplesPerTurn;
        int bufferLength = turns * code.SamplesPerTurn;
        return new(channels, ChooseLoop(), bufferLength);

        FrameLoop ChooseLoop()
        {
            if (channels == 1 || (graphStates == 0 && code.Kernels.IsEmpty))
            {
                return FrameLoop.Whole;
            }

            if (costs.Layout.IsCompact)
            {
                return FrameLoop.Shared;
            }

            double copies = BufferingPrice(bufferLength, graphStates, costs.Prices);
            return copies <= MaxShareOfCopies * code.Cost.Total ? FrameLoop.Buffered : FrameLoop.Strided;
        }
    }

    /// <summary>A sample goes round two more loops, and shares a call that loads and stores each state.</summary>
    private static double BufferingPrice(int bufferLength, int graphStates, ProcessorPrices prices)
    {
        double call = (SpillsOfACall + (2 * graphStates)) * prices.Spill;
        return (2 * prices.Loop) + (call / bufferLength);
    }
}
