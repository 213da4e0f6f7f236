using System.Runtime.InteropServices;
using FilterGen.Datapaths;
using FilterGen.Numerics;
using FilterGen.Targets;

namespace FilterGen.Verification;

/// <summary>
/// The commands for templates/c/harness.sbn, and the judging of what it records. Every function of the interface is
/// used, and the state is compared as well as the output: it shows a change too small to move an output by one LSB.
/// </summary>
internal sealed class HarnessScript
{
    private const int LongestBlock = 256;
    private const int LongestInput = 1 << 14;
    private const int InnerSamples = 1 << 17;

    // A core's counter is narrow, and must not wrap within a timed block.
    private const int MostWorkInABlock = 200_000;

    private static readonly (Verb Verb, int Count)[] Ragged =
        [(Verb.InPlace, 1), (Verb.Block, 0), (Verb.Step, 5), (Verb.InPlace, 255), (Verb.Block, 2), (Verb.Block, 131), (Verb.InPlace, 64)];

    private readonly FixedPointFilter _filter;
    private readonly int _timedLength;
    private readonly List<Command> _commands = [];

    public HarnessScript(FixedPointFilter filter, Stimulus? recording = null)
    {
        (_filter, _timedLength) = (filter, Math.Clamp(MostWorkInABlock / filter.Datapath.Work, 1, LongestBlock));
        int bits = filter.Datapath.SampleBits, widest = bits > 16 ? int.MaxValue : short.MaxValue;
        var beyond = new Stimulus("input beyond the sample width", [.. Enumerable.Range(0, 512).Select(n => n / 32 % 2 == 0 ? widest >> (n % 8) : ~widest >> (n % 8))]);
        var stimuli = new Stimuli(filter, LongestInput);
        foreach (Stimulus stimulus in stimuli.All(InnerSamples).Append(stimuli.Flushed(beyond)).Concat(recording is null ? [] : [recording]))
        {
            _commands.Add(new(Verb.Reset, stimulus, 0, 0));
            (Verb Verb, int Count)[] pattern = stimulus.Name == Stimuli.Noise ? [(Verb.Block, _timedLength)] : Ragged;
            for (int start = 0, turn = 0; start < stimulus.Samples.Length; start += _commands[^2].Count, turn++)
            {
                (Verb verb, int count) = pattern[turn % pattern.Length];
                _commands.Add(new(verb, stimulus, start, Math.Min(count, stimulus.Samples.Length - start)));
                _commands.Add(new(Verb.Dump, stimulus, start + _commands[^1].Count, 0));
            }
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

    public byte[] ToBytes()
    {
        int[] words = [.. _commands.SelectMany<Command, int>(c => [(int)c.Verb, c.Count, .. c.Stimulus.Samples.AsSpan(c.Start, c.Count)]), (int)Verb.End, 0];
        return MemoryMarshal.AsBytes(words.AsSpan()).ToArray();
    }

    public Check Judge(ToolRun run, ToolResult result)
    {
        if (result.Failure is not null)
        {
            return Check.That(run.Name, false, result.Failure);
        }

        try
        {
            using var reader = new BinaryReader(new MemoryStream(result.Data));
            (string? mismatch, double ticksPerSample) = Compare(reader);
            if (mismatch is not null)
            {
                return Check.That(run.Name, false, $"on {run.Description}, {mismatch}");
            }

            string detail = $"{Quantity.Count(_commands.Sum(command => command.Count), "sample")} match bit for bit on {run.Description}";
            return new Check(run.Name, CheckStatus.Passed, detail) { InstructionsPerSample = run.InstructionsPerTick is { } scale ? Math.Round(ticksPerSample * scale, 1) : null };
        }
        catch (EndOfStreamException)
        {
            return Check.That(run.Name, false, $"on {run.Description}, the harness stopped before the end of its script");
        }
    }

    private (string? Mismatch, double TicksPerSample) Compare(BinaryReader reader)
    {
        DatapathSimulator simulator = _filter.Start();
        string? stateMismatch = null;
        double ticks = 0, timed = 0;
        foreach ((Verb verb, Stimulus stimulus, int start, int count) in _commands)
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
                    stateMismatch ??= actual == expected
                        ? null
                        : Invariant($"state {_filter.Datapath.Nodes[delay].Name} after sample {start - 1} is {actual}, and should be {expected} ({stimulus.Name})");
                }
            }
            else
            {
                foreach ((int offset, int expected) in simulator.Filter(stimulus.Samples.Slice(start, count)).Index())
                {
                    if (reader.ReadInt32() is var actual && actual != expected)
                    {
                        return (Invariant($"sample {start + offset} is {actual}, and should be {expected} ({stimulus.Name})"), 0);
                    }
                }

                long elapsed = reader.ReadInt64();
                (ticks, timed) = stimulus.Name == Stimuli.Noise && count == _timedLength ? (ticks + elapsed, timed + count) : (ticks, timed);
            }
        }

        return (stateMismatch, ticks / timed);
    }

    private sealed record Command(Verb Verb, Stimulus Stimulus, int Start, int Count);
}
