using FilterGen.BackEnds.C.Costs;
using FilterGen.BackEnds.Digital.Checks;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Verification;

namespace FilterGen.BackEnds.C.Checks;

/// <summary>Plans the commands for templates/c/frames/harness.sbn, with a different signal on each channel.</summary>
internal sealed class FrameScript(FixedPointFilter filter, CodePlan code, int channels, CRun run)
{
    private const int Seed = 20261224;

    // The channels share about so many samples of an input, but each gets enough for every length of call.
    private const int SharedSamples = 1 << 16;
    private const int MinFrames = 512;

    // Each channel starts with so much noise of its own, so that no two are alike even where the rest is silence.
    private const int OwnFrames = 16;

    // A state also holds the place in each ring, which the estimate leaves out.
    private const int RingPlaceBytes = 4;

    // The short calls come first, because a small processor may hold only the start of the script.
    private static readonly ImmutableArray<(HarnessAction Action, int Count)> UnevenCalls =
    [
        (HarnessAction.InPlace, 1),
        (HarnessAction.Block, 0),
        (HarnessAction.Block, 2),
        (HarnessAction.Step, 2),
        (HarnessAction.InPlace, 0),
        (HarnessAction.Block, 11),
        (HarnessAction.InPlace, 255),
        (HarnessAction.Block, 131),
        (HarnessAction.InPlace, 64),
    ];

    private readonly MemoryEstimate _memory = MemoryEstimate.Of(filter, code.Kernels);

    /// <summary>The memory that the harness needs for the states and one frame.</summary>
    public long LeastBytes => FixedBytes + BytesPerFrame;

    private long FixedBytes => _memory.TotalBytes(channels) + ((long)channels * code.Kernels.Length * RingPlaceBytes);

    /// <summary>The harness has two arrays of samples, and a word for every sixteen.</summary>
    private long BytesPerFrame =>
        ((long)channels * HarnessScript.ArrayBytesPerSample(filter.Chain.Widths)) + (channels / 4) + 1;

    /// <param name="single">The script for one channel, whose inputs and limits carry over.</param>
    public HarnessScript Plan(HarnessScript single)
    {
        long fitting = (run.MemoryBytes - FixedBytes) / BytesPerFrame ?? long.MaxValue;
        int longest = (int)Math.Min(single.LongestBlock, fitting);
        int timed = TimedFrames(longest);

        var random = new Random(Seed);
        Stimulus noise = Interleave(Stimuli.Noise, Math.Max(SharedSamples / channels, timed), (_, _) => Noise(random));
        List<HarnessCommand>[] commands =
        [
            CommandsFor(Stretches(single, random), UnevenCalls, longest),
            CommandsFor(noise, [(HarnessAction.Block, Math.Max(timed, 1))], longest),
        ];
        return new(HarnessScript.Pack(commands, run.ScriptBytes), longest * channels, timed * channels)
        {
            Channels = channels,
        };
    }

    /// <summary>
    /// As many frames as one channel's block has, or else the whole turns of the loop that the counter and the memory
    /// allow; 0 if even one frame could wrap the counter.
    /// </summary>
    private int TimedFrames(int longest)
    {
        int allowed = (int)Math.Min(HarnessScript.MaxCostOfABlock / (code.Cost.Total * channels), longest);
        bool isCut = allowed < longest && allowed > code.SamplesPerTurn;
        return isCut ? allowed - (allowed % code.SamplesPerTurn) : allowed;
    }

    /// <summary>As loud as the noise on which one channel is timed.</summary>
    private int Noise(Random random) => Stimuli.NextNoise(random, (int)filter.Datapath.InputRange.Max);

    /// <summary>One channel's inputs joined in a ring, which each channel enters at a place of its own.</summary>
    private Stimulus Stretches(HarnessScript single, Random random)
    {
        int[] joined =
        [
            .. single
                .Parts.SelectMany(part => part)
                .SelectMany(command => command.Stimulus.Samples.Slice(command.Start, command.Count)),
        ];
        int remembered = filter.Chain.StateBits / filter.Chain.Widths.Input;
        int frames = remembered + Math.Max(SharedSamples / channels, MinFrames);

        // Channel 0 starts near the end, so that even a short script has the input beyond the sample width.
        int Sample(int frame, int channel)
        {
            long start = joined.Length - (MinFrames / 2) + ((long)channel * joined.Length / channels);
            return frame < OwnFrames ? Noise(random) : joined[(start + frame) % joined.Length];
        }

        return Interleave("frames of the test inputs", frames, Sample);
    }

    private Stimulus Interleave(string name, int frames, Func<int, int, int> sample) =>
        new(name, [.. Enumerable.Range(0, frames * channels).Select(n => sample(n / channels, n % channels))]);

    /// <summary>The commands that filter a stimulus from rest, as far as the script has room.</summary>
    private List<HarnessCommand> CommandsFor(
        Stimulus stimulus,
        ImmutableArray<(HarnessAction Action, int Count)> calls,
        int longest
    )
    {
        var reset = new HarnessCommand(HarnessAction.Reset, stimulus, Start: 0, Count: 0);
        List<HarnessCommand> commands = [reset];

        // The reset, the dump, the end and the next command take two words each.
        long room = (run.ScriptBytes ?? long.MaxValue) - (4 * reset.Bytes);
        int done = 0;
        for (int turn = 0; done < stimulus.Samples.Length && room >= sizeof(int) * channels; turn++)
        {
            (HarnessAction action, int wanted) = calls[turn % calls.Length];
            long left = Math.Min(stimulus.Samples.Length - done, room / sizeof(int)) / channels;
            int frames = (int)Math.Min(Math.Min(wanted, longest), left);
            var command = new HarnessCommand(action, stimulus, done, frames * channels);
            commands.Add(command);
            done += command.Count;
            room -= command.Bytes;
        }

        return [.. commands, new(HarnessAction.Dump, stimulus, done, Count: 0)];
    }
}
