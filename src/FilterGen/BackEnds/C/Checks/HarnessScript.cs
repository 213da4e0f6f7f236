using System.Runtime.InteropServices;
using System.Text;
using FilterGen.BackEnds.C.Expressions;
using FilterGen.BackEnds.Digital.Checks;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.IO.Files;
using FilterGen.Verification;

namespace FilterGen.BackEnds.C.Checks;

/// <summary>
/// The commands for templates/c/harness.sbn. They use every function of the interface, and dump the state after each
/// call: it shows a change too small to move an output by one LSB.
/// </summary>
/// <param name="Parts">The commands of each run of the harness. Only a small processor needs more than one.</param>
/// <param name="LongestBlock">The most samples in a command.</param>
/// <param name="TimedLength">The length of the blocks that are timed.</param>
internal sealed record HarnessScript(
    ImmutableArray<ImmutableArray<HarnessCommand>> Parts,
    int LongestBlock,
    int TimedLength
)
{
    /// <summary>A processor's counter is narrow, and must not wrap within a timed block.</summary>
    public const int MaxCostOfABlock = 1_000_000;

    // The commands take up to a fifth of a script, and each word is four bytes.
    private const int BytesPerSample = 5;

    private static readonly ImmutableArray<string> Headers = ["platform.h", "semihosting.h"];

    private static readonly Limits UsualLimits = new(LongestBlock: 256, LongestInput: 1 << 14, InnerSamples: 1 << 17);
    private static readonly Limits SmallLimits = new(LongestBlock: 64, LongestInput: 1 << 10, InnerSamples: 1 << 12);

    // Uneven lengths make calls start and end at every place of an unrolled loop or a ring.
    private static readonly ImmutableArray<(HarnessAction Action, int Count)> UnevenCalls =
    [
        (HarnessAction.InPlace, 1),
        (HarnessAction.Block, 0),
        (HarnessAction.Step, 5),
        (HarnessAction.InPlace, 255),
        (HarnessAction.Block, 2),
        (HarnessAction.Block, 131),
        (HarnessAction.InPlace, 64),
    ];

    /// <summary>How many channels take turns in its samples. <see cref="FrameScript"/> plans for several.</summary>
    public int Channels { get; init; } = 1;

    public int SampleCount => Parts.Sum(part => part.Sum(command => command.Count));

    /// <param name="filter">What the code should do.</param>
    /// <param name="cost">About how many instructions or cycles a sample takes.</param>
    /// <param name="scriptBytes">
    /// For a small processor, how much it can run at a time; its inputs and blocks are then shorter.
    /// </param>
    /// <param name="recording">The user's own samples.</param>
    /// <param name="maxBlock">The most samples for which the state leaves the harness room.</param>
    public static HarnessScript Plan(
        FixedPointFilter filter,
        double cost,
        int? scriptBytes = null,
        Stimulus? recording = null,
        int maxBlock = int.MaxValue
    )
    {
        Limits limits = scriptBytes is null ? UsualLimits : SmallLimits;
        limits = limits with { LongestBlock = Math.Min(limits.LongestBlock, maxBlock) };
        int timedLength = (int)Math.Clamp(MaxCostOfABlock / cost, 1, limits.LongestBlock);
        int maxSamples = (scriptBytes / BytesPerSample) ?? int.MaxValue;

        var stimuli = new Stimuli(filter, limits.LongestInput);
        List<Stimulus> inputs =
        [
            .. stimuli.All(limits.InnerSamples),
            .. stimuli.RoundEveryRing(),
            stimuli.Flushed(BeyondSampleWidth(filter.Datapath.Widths.Input)),
        ];
        if (recording is not null)
        {
            inputs.Add(recording);
        }

        IEnumerable<List<HarnessCommand>> commands = inputs.Select(stimulus =>
            CommandsFor(stimulus, maxSamples, limits.LongestBlock, timedLength)
        );
        return new(Pack(commands, scriptBytes), limits.LongestBlock, timedLength);
    }

    /// <summary>The memory that the harness takes for each sample of a block: a word, an input and an output.</summary>
    public static int BlockBytesPerSample(SampleWidths widths) => sizeof(int) + ArrayBytesPerSample(widths);

    /// <summary>The memory for an input and an output.</summary>
    public static int ArrayBytesPerSample(SampleWidths widths) =>
        CType.ForStorage(widths.Input).Bytes + CType.ForStorage(widths.Output).Bytes;

    /// <summary>One of <see cref="Parts"/> as the file script.bin.</summary>
    public static byte[] ToBytes(ImmutableArray<HarnessCommand> part)
    {
        int[] words = [.. part.SelectMany(command => command.ToWords()), (int)HarnessAction.End, 0];
        return MemoryMarshal.AsBytes(words.AsSpan()).ToArray();
    }

    /// <summary>Joins the commands of the stimuli into parts. A new part starts where the last would not fit.</summary>
    public static ImmutableArray<ImmutableArray<HarnessCommand>> Pack(
        IEnumerable<List<HarnessCommand>> stimuli,
        int? scriptBytes
    )
    {
        List<ImmutableArray<HarnessCommand>> parts = [];
        List<HarnessCommand> part = [];
        foreach (List<HarnessCommand> commands in stimuli)
        {
            bool overflows = scriptBytes is { } limit && part.Concat(commands).Sum(command => command.Bytes) >= limit;
            if (overflows && part.Count > 0)
            {
                parts.Add([.. part]);
                part.Clear();
            }

            part.AddRange(commands);
        }

        return [.. parts, [.. part]];
    }

    /// <summary>The source of a harness, and the headers that it needs to run this script.</summary>
    public IEnumerable<(string Path, byte[] Contents)> SupportFiles(string harness)
    {
        (string Path, string Text)[] sources =
        [
            ("harness.c", harness),
            ("longest.h", Invariant($"enum {{ LONGEST = {LongestBlock} }};\n")),
            .. Headers.Select(header => (header, ResourceFolder.Targets.Read(header))),
        ];
        return sources.Select(source => (source.Path, Encoding.UTF8.GetBytes(source.Text)));
    }

    /// <summary>Whether a command's time counts. Only whole blocks of noise do, which are the usual case.</summary>
    public bool IsTimed(HarnessCommand command) =>
        command.Stimulus.Name == Stimuli.Noise && command.Count == TimedLength;

    /// <summary>Bursts of each sign, which halve from the limit of the samples' C type.</summary>
    private static Stimulus BeyondSampleWidth(int sampleBits)
    {
        const int Length = 512;
        const int BurstLength = 32;
        const int Levels = 8;
        int typeMax = sampleBits > 16 ? int.MaxValue : short.MaxValue;

        int Sample(int n)
        {
            bool isPositive = n / BurstLength % 2 == 0;
            int limit = isPositive ? typeMax : ~typeMax;
            return limit >> (n % Levels);
        }

        return new("input beyond the sample width", [.. Enumerable.Range(0, Length).Select(Sample)]);
    }

    /// <summary>The commands that filter one stimulus from rest.</summary>
    private static List<HarnessCommand> CommandsFor(
        Stimulus stimulus,
        int maxSamples,
        int longestBlock,
        int timedLength
    )
    {
        ImmutableArray<(HarnessAction Action, int Count)> calls =
            stimulus.Name == Stimuli.Noise ? [(HarnessAction.Block, timedLength)] : UnevenCalls;
        int length = Math.Min(stimulus.Samples.Length, maxSamples);
        List<HarnessCommand> commands = [new(HarnessAction.Reset, stimulus, Start: 0, Count: 0)];
        int done = 0;
        for (int turn = 0; done < length; turn++)
        {
            (HarnessAction action, int wanted) = calls[turn % calls.Length];
            int count = Math.Min(Math.Min(wanted, longestBlock), length - done);
            commands.Add(new(action, stimulus, done, count));
            done += count;
            commands.Add(new(HarnessAction.Dump, stimulus, done, Count: 0));
        }

        return commands;
    }

    /// <summary>How long the blocks and the stimuli may be. <see cref="Stimuli"/> takes the last two.</summary>
    private sealed record Limits(int LongestBlock, int LongestInput, int InnerSamples);
}
