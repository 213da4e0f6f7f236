using FilterGen.Verification;

namespace FilterGen.BackEnds.C.Checks;

/// <summary>What the harness can do. Both harness.sbn templates have the same list, in the same order.</summary>
internal enum HarnessAction
{
    End,

    /// <summary>Fills the state with junk, and calls NAME_init.</summary>
    Reset,

    /// <summary>Calls NAME_process, or NAME_process_frames, from one array into another.</summary>
    Block,

    /// <summary>Calls the same on one array, unless the input and the output have different types.</summary>
    InPlace,

    /// <summary>Calls NAME_step for each sample.</summary>
    Step,

    /// <summary>Records the states of the graph.</summary>
    Dump,
}

/// <summary>One command of a script.</summary>
/// <param name="Action">What it does.</param>
/// <param name="Stimulus">The input that is being filtered.</param>
/// <param name="Start">How many samples of that have been filtered before it.</param>
/// <param name="Count">How many it filters.</param>
internal sealed record HarnessCommand(HarnessAction Action, Stimulus Stimulus, int Start, int Count)
{
    /// <summary>Its size in a script.</summary>
    public int Bytes => sizeof(int) * (2 + Count);

    /// <summary>The samples of one channel, where so many take turns.</summary>
    public ImmutableArray<int> SamplesOf(int channel, int channels) =>
        [
            .. Enumerable
                .Range(0, Count / channels)
                .Select(frame => Stimulus.Samples[Start + (frame * channels) + channel]),
        ];

    /// <summary>The words that the harness reads: the action, the count, and that many samples.</summary>
    public int[] ToWords() => [(int)Action, Count, .. Stimulus.Samples.AsSpan(Start, Count)];
}
