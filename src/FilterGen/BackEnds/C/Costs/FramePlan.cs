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
/// <param name="Unroll">The samples in a turn of a strided or shared loop.</param>
/// <param name="NearPlaces">How many of those a store reaches by a constant offset from the first.</param>
internal sealed record FramePlan(int Channels, FrameLoop Loop, int BufferLength, int Unroll, int NearPlaces)
{
    // This is well under a tenth, because both the filter's cost and the copies' are estimates.
    private const double MaxShareOfCopies = 0.06;

    private const int MinBufferLength = 32;

    // A call saves and restores about so many words, and loads the filter's constants.
    private const double SpillsOfACall = 32;

    // Beside a sample that costs so many turns of an empty loop, a stride in a register is cheap.
    private const double MinSharedCostInLoops = 14;

    // Beside one that costs fewer than so many, even a constant stride shows. Unrolling pays it back.
    private const double TinyCostInLoops = 5;
    private const int TinyUnroll = 4;
    private const int CompactTinyUnroll = 2;

    public static FramePlan Choose(int channels, CodePlan code, int graphStates, ProcessorCosts costs)
    {
        int turns = (MinBufferLength + code.SamplesPerTurn - 1) / code.SamplesPerTurn;
        int bufferLength = turns * code.SamplesPerTurn;
        FrameLoop loop = ChooseLoop();
        int unroll = loop == FrameLoop.Strided ? StridedUnroll(code, costs) : code.Unroll;
        int nearPlaces = costs.Layout.Reach is { } reach && !code.GoesBySection ? (reach / channels) + 1 : unroll;
        return new(channels, loop, bufferLength, unroll, Math.Min(nearPlaces, unroll));

        FrameLoop ChooseLoop()
        {
            if (channels == 1 || (graphStates == 0 && code.Kernels.IsEmpty))
            {
                return FrameLoop.Whole;
            }

            if (costs.Layout.IsCompact)
            {
                // A stride beyond reach needs a register in any case.
                bool isCostly = code.Cost.Total >= MinSharedCostInLoops * costs.Prices.Loop;
                return isCostly || channels > costs.Layout.Reach ? FrameLoop.Shared : FrameLoop.Strided;
            }

            double copies = BufferingPrice(bufferLength, graphStates, costs.Prices);
            return copies <= MaxShareOfCopies * code.Cost.Total ? FrameLoop.Buffered : FrameLoop.Strided;
        }
    }

    private static int StridedUnroll(CodePlan code, ProcessorCosts costs)
    {
        if (code.SamplesPerTurn > 1 || code.Cost.Total >= TinyCostInLoops * costs.Prices.Loop)
        {
            return code.Unroll;
        }

        if (!costs.Layout.IsCompact)
        {
            return TinyUnroll;
        }

        // With a short reach, one channel's loop already counts by an offset, which takes a stride for nothing.
        return costs.Layout.Reach is null ? CompactTinyUnroll : 1;
    }

    /// <summary>A sample goes round two more loops, and shares a call that loads and stores each state.</summary>
    private static double BufferingPrice(int bufferLength, int graphStates, ProcessorPrices prices)
    {
        double call = (SpillsOfACall + (2 * graphStates)) * prices.Spill;
        return (2 * prices.Loop) + (call / bufferLength);
    }
}
