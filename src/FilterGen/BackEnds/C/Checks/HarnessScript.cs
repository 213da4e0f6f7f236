using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using FilterGen.BackEnds.Digital.Checks;
using FilterGen.Diagnostics;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.IO.ToolOutput;
using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.BackEnds.C.Checks;

/// <summary>
/// The commands for templates/c/harness.sbn, and the judging of what it records. Every function of the interface is
/// used, and the state is compared as well as the output: it shows a change too small to move an output by one LSB.
/// </summary>
internal sealed partial class HarnessScript
{
    // A core's counter is narrow, and must not wrap within a timed block.
    private const int MaxCostOfABlock = 1_000_000;

    // The commands take up to a fifth of a script, and each word is four bytes.
    private const int BytesForASample = 5;

    private static readonly (Verb Verb, int Count)[] Ragged =
    [
        (Verb.InPlace, 1),
        (Verb.Block, 0),
        (Verb.Step, 5),
        (Verb.InPlace, 255),
        (Verb.Block, 2),
        (Verb.Block, 131),
        (Verb.InPlace, 64),
    ];

    private readonly FixedPointFilter _filter;
    private readonly int _timedLength;
    private readonly List<List<Command>> _parts =
    [
        [],
    ];

    /// <param name="filter">What the code should do.</param>
    /// <param name="cost">About how many instructions or cycles a sample takes.</param>
    /// <param name="scriptBytes">
    /// For a small core, how much it can run at a time; its inputs and blocks are then shorter.
    /// </param>
    /// <param name="recording">The user's own samples.</param>
    public HarnessScript(FixedPointFilter filter, double cost, int? scriptBytes = null, Stimulus? recording = null)
    {
        (LongestBlock, int longestInput, int innerSamples) = scriptBytes is null
            ? (256, 1 << 14, 1 << 17)
            : (64, 1 << 10, 1 << 12);
        (_filter, _timedLength) = (filter, (int)Math.Clamp(MaxCostOfABlock / cost, 1, LongestBlock));
        int bits = filter.Datapath.SampleBits,
            widest = bits > 16 ? int.MaxValue : short.MaxValue;
        var beyond = new Stimulus(
            "input beyond the sample width",
            [.. Enumerable.Range(0, 512).Select(n => n / 32 % 2 == 0 ? widest >> (n % 8) : ~widest >> (n % 8))]
        );
        var stimuli = new Stimuli(filter, longestInput);
        foreach (
            Stimulus stimulus in stimuli
                .All(innerSamples)
                .Append(stimuli.Flushed(beyond))
                .Concat(recording is null ? [] : [recording])
        )
        {
            List<Command> commands = [new(Verb.Reset, stimulus, 0, 0)];
            int length = Math.Min(stimulus.Samples.Length, (scriptBytes / BytesForASample) ?? int.MaxValue);
            (Verb Verb, int Count)[] pattern = stimulus.Name == Stimuli.Noise ? [(Verb.Block, _timedLength)] : Ragged;
            for (int start = 0, turn = 0; start < length; start += commands[^2].Count, turn++)
            {
                (Verb verb, int count) = pattern[turn % pattern.Length];
                commands.Add(new(verb, stimulus, start, Math.Min(Math.Min(count, LongestBlock), length - start)));
                commands.Add(new(Verb.Dump, stimulus, start + commands[^1].Count, 0));
            }

            if (
                scriptBytes is not null
                && _parts[^1].Count > 0
                && _parts[^1].Concat(commands).Sum(command => sizeof(int) * (2 + command.Count)) >= scriptBytes
            )
            {
                _parts.Add([]);
            }

            _parts[^1].AddRange(commands);
        }
    }

    private enum Verb
    {
        End,
        Reset,
        Block,
        InPlace,
        Step,
        Dump,
    }

    public int LongestBlock { get; }

    /// <param name="run">The tools.</param>
    /// <param name="execute">Runs them on a script.</param>
    public Check Judge(CRun run, Func<byte[], ToolResult> execute)
    {
        (double ticks, double timed, Footprint? footprint) = (0, 0, null);
        foreach (List<Command> part in _parts)
        {
            int[] words =
            [
                .. part.SelectMany<Command, int>(c =>
                    [(int)c.Verb, c.Count, .. c.Stimulus.Samples.AsSpan(c.Start, c.Count)]
                ),
                (int)Verb.End,
                0,
            ];
            ToolResult result = execute(MemoryMarshal.AsBytes(words.AsSpan()).ToArray());
            if (result.Failure is not null)
            {
                return Check.That(run.Name, false, result.Failure);
            }

            if (run.Object is not null && ElfFile.Sizes(result.Contents(run.Object)) is null)
            {
                string fault = $"the commands left no 32-bit ELF file {UserText.Quote(run.Object)} to measure.";
                return Check.That(run.Name, false, $"{fault} Correct the run's object key.");
            }

            try
            {
                using var reader = new BinaryReader(
                    new MemoryStream(run.ScriptBytes is null ? result.Data : Printed(result.Output))
                );
                footprint = Footprint.Of(run, result, stateBytes: reader.ReadInt64());
                if (Compare(part, reader, ref ticks, ref timed) is { } mismatch)
                {
                    return Check.That(run.Name, false, $"on {run.Description}, {mismatch}");
                }
            }
            catch (EndOfStreamException)
            {
                return Check.That(
                    run.Name,
                    false,
                    $"on {run.Description}, the harness stopped before the end of its script"
                );
            }
        }

        double? perSample =
            (run.CyclesPerTick ?? run.InstructionsPerTick) is { } scale && timed > 0
                ? Math.Round(ticks / timed * scale, 1)
                : null;
        return new(
            run.Name,
            CheckStatus.Passed,
            $"{Quantity.Count(_parts.Sum(part => part.Sum(command => command.Count)), "sample")} match bit for "
                + $"bit on {run.Description}"
        )
        {
            Measurements =
                perSample is null && footprint!.FlashBytes is null
                    ? []
                    : [footprint! with { PerSample = perSample, IsCycles = run.CyclesPerTick is not null }],
        };
    }

    /// <summary>A core without files prints its results in hexadecimal, each line after an @.</summary>
    private static byte[] Printed(string output) =>
        Convert.FromHexString(string.Concat(HexLine().Matches(output).Select(line => line.Groups[1].Value)));

    [GeneratedRegex("@((?:[0-9a-f]{2})+)")]
    private static partial Regex HexLine();

    /// <returns>The first mismatch; null for none.</returns>
    private string? Compare(List<Command> commands, BinaryReader reader, ref double ticks, ref double timed)
    {
        ChainSimulator simulator = _filter.Start();
        string? stateMismatch = null;
        foreach ((Verb verb, Stimulus stimulus, int start, int count) in commands)
        {
            if (verb == Verb.Reset)
            {
                simulator = _filter.Start();
            }
            else if (verb == Verb.Dump)
            {
                foreach ((int delay, long expected) in _filter.Datapath.Delays.Zip(simulator.State))
                {
                    long actual = reader.ReadInt64();
                    stateMismatch ??=
                        actual == expected
                            ? null
                            : Invariant($"state {_filter.Datapath.Nodes[delay].Name} after sample {start - 1} ")
                                + Invariant($"is {actual}, and should be {expected} ({stimulus.Name})");
                }
            }
            else
            {
                foreach ((int offset, int expected) in simulator.Filter(stimulus.Samples.Slice(start, count)).Index())
                {
                    if (reader.ReadInt32() is var actual && actual != expected)
                    {
                        return Invariant(
                            $"sample {start + offset} is {actual}, and should be {expected} ({stimulus.Name})"
                        );
                    }
                }

                long elapsed = reader.ReadInt64();
                (ticks, timed) =
                    stimulus.Name == Stimuli.Noise && count == _timedLength
                        ? (ticks + elapsed, timed + count)
                        : (ticks, timed);
            }
        }

        return stateMismatch;
    }

    private sealed record Command(Verb Verb, Stimulus Stimulus, int Start, int Count);
}
