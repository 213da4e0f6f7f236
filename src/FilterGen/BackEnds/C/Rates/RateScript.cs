using FilterGen.BackEnds.C.Checks;
using FilterGen.BackEnds.Digital.Checks;
using FilterGen.BackEnds.Digital.Multirate;
using FilterGen.FixedPoint.Multirate;
using FilterGen.Verification;

namespace FilterGen.BackEnds.C.Rates;

/// <summary>
/// Plans the commands for templates/c/rates/harness.sbn. Their samples are what NAME_process takes: for PDM, bytes.
/// </summary>
internal sealed class RateScript(MultirateDatapath datapath, RateCodePlan plan, CRun run)
{
    // A timed call has so many samples at the higher rate, or so many at the lower if that is more.
    private const int TimedFastSamples = 288;
    private const int TimedSlowSamples = 48;

    // No call has more inputs or outputs than this, unless one input alone gives more.
    private const int LongestCall = 1 << 11;

    // The channels share about so many samples at the higher rate, but each gets enough for every length of call.
    private const int SharedSamples = 1 << 16;
    private const int MinFrames = 64;

    // A command takes two words, and a script needs room for a reset and an end.
    private const int CommandBytes = 2 * sizeof(int);

    // Uneven lengths make calls start and end at every phase, and at every place of a block, a chunk or a piece.
    private static readonly ImmutableArray<(HarnessAction Action, int Count)> UnevenCalls =
    [
        (HarnessAction.InPlace, 1),
        (HarnessAction.Block, 0),
        (HarnessAction.Block, 1),
        (HarnessAction.Block, 2),
        (HarnessAction.InPlace, 5),
        (HarnessAction.Block, 37),
        (HarnessAction.InPlace, 255),
        (HarnessAction.Block, 3),
        (HarnessAction.Block, 1031),
        (HarnessAction.InPlace, 64),
        (HarnessAction.Block, 131),
    ];

    private bool IsSmall => run.ScriptBytes is not null;

    private RateStimuli Inputs => field ??= new(datapath, (IsSmall ? 1 << 9 : 1 << 14) * plan.SamplesPerInput);

    private int InnerSamples => IsSmall ? 1 << 11 : 1 << 16;

    /// <summary>The memory that the harness needs for the filter and a call of one frame.</summary>
    public long LeastBytes(int channels) => BytesFor(channels, frames: 1);

    public HarnessScript ForOneChannel(Stimulus? recording)
    {
        List<Stimulus> stimuli =
        [
            .. Inputs.All(InnerSamples),
            .. Inputs.RoundEveryRing(),
            .. Inputs.BeyondWidth(8 * plan.InputBytes),
            .. recording is null ? [] : new[] { recording },
        ];
        return Plan([.. stimuli.Select(ToInputs)], channels: 1);
    }

    /// <summary>The test inputs are joined in a ring, which each channel enters at a place of its own.</summary>
    public HarnessScript ForFrames(int channels)
    {
        Stimulus[] all = [.. Inputs.BeyondWidth(8 * plan.InputBytes).Concat(Inputs.All(InnerSamples)).Select(ToInputs)];
        int shared = (int)(SharedSamples / plan.FastSamplesPerInput / channels);
        int frames =
            (int)Math.Min(Inputs.FillLength / plan.SamplesPerInput, SharedSamples) + Math.Max(shared, MinFrames);
        Stimulus Interleave(string name, ImmutableArray<int> ring, int length)
        {
            int Sample(int n) =>
                ring[(int)(((n / channels) + ((long)(n % channels) * ring.Length / channels)) % ring.Length)];
            return new(name, [.. Enumerable.Range(0, length * channels).Select(Sample)]);
        }

        ImmutableArray<int> noise = all.First(stimulus => stimulus.Name == Stimuli.Noise).Samples;
        return Plan(
            [
                Interleave("frames of the test inputs", [.. all.SelectMany(stimulus => stimulus.Samples)], frames),
                Interleave(Stimuli.Noise, noise, Math.Max(shared, TimedFrames(channels))),
            ],
            channels
        );
    }

    /// <summary>A PDM stream is packed, without any bits that do not fill a last byte.</summary>
    private Stimulus ToInputs(Stimulus stimulus)
    {
        if (!plan.Chain.IsPdm)
        {
            return stimulus;
        }

        IEnumerable<int> bytes = stimulus
            .Samples.Chunk(plan.SamplesPerInput)
            .Where(bits => bits.Length == plan.SamplesPerInput)
            .Select(bits => bits.Aggregate(0, (packed, bit) => (2 * packed) + (bit > 0 ? 1 : 0)));
        return stimulus with { Samples = [.. bytes] };
    }

    private HarnessScript Plan(ImmutableArray<Stimulus> stimuli, int channels)
    {
        int longest = LongestFrames(channels);
        int noiseFrames = stimuli.First(stimulus => stimulus.Name == Stimuli.Noise).Samples.Length / channels;
        int timed = Math.Min(TimedFrames(channels), noiseFrames);
        IEnumerable<List<HarnessCommand>> commands = stimuli.Select(
            (stimulus, index) =>
                stimulus.Name == Stimuli.Noise && timed > 0
                    ? CommandsFor(stimulus, channels, _ => (HarnessAction.Block, timed), longest)
                    : CommandsFor(stimulus, channels, turn => UnevenCalls[(index + turn) % UnevenCalls.Length], longest)
        );
        return new(HarnessScript.Pack(commands, run.ScriptBytes), longest * channels, timed * channels)
        {
            Channels = channels,
        };
    }

    /// <summary>The harness has an array of inputs, one of outputs, and a word for every sixteen inputs.</summary>
    private long BytesFor(int channels, int frames)
    {
        long ArrayBytes(int inputs) => (inputs * plan.InputBytes) + (plan.MaxOutputs(inputs) * plan.OutputType.Bytes);

        long stack = plan.BufferBytes + (channels > 1 ? ArrayBytes(plan.FramePiece) : 0);
        return plan.Memory.TotalBytes(channels) + stack + (channels * (ArrayBytes(frames) + (frames / 4) + 1));
    }

    private int LongestFrames(int channels) =>
        Enumerable
            .Range(1, LongestCall)
            .LastOrDefault(
                frames => plan.MaxOutputs(frames) <= LongestCall && !(BytesFor(channels, frames) > run.MemoryBytes),
                1
            );

    /// <summary>0 if even one frame could wrap the processor's counter.</summary>
    private int TimedFrames(int channels)
    {
        (int up, int down) = plan.Chain.Rate;
        double fastSamples = Math.Max(TimedFastSamples, TimedSlowSamples * Math.Max(up, down) / Math.Min(up, down));
        double wanted = Math.Ceiling(Math.Round(fastSamples / plan.FastSamplesPerInput, 6));
        double counted = HarnessScript.MaxCostOfABlock / (plan.Price * plan.FastSamplesPerInput * channels);
        return (int)Math.Min(Math.Min(wanted, counted), LongestFrames(channels));
    }

    /// <summary>The commands that filter a stimulus from rest, as far as the script has room.</summary>
    private List<HarnessCommand> CommandsFor(
        Stimulus stimulus,
        int channels,
        Func<int, (HarnessAction Action, int Count)> callAt,
        int longest
    )
    {
        List<HarnessCommand> commands = [new(HarnessAction.Reset, stimulus, Start: 0, Count: 0)];
        long room = (run.ScriptBytes ?? long.MaxValue) - (3 * CommandBytes);
        int done = 0;
        for (int turn = 0; done < stimulus.Samples.Length && room >= sizeof(int) * channels; turn++)
        {
            (HarnessAction action, int wanted) = callAt(turn);
            long left = Math.Min(stimulus.Samples.Length - done, room / sizeof(int)) / channels;
            var command = new HarnessCommand(
                action,
                stimulus,
                done,
                channels * (int)Math.Min(Math.Min(wanted, longest), left)
            );
            commands.Add(command);
            done += command.Count;
            room -= command.Bytes;
        }

        return commands;
    }
}
