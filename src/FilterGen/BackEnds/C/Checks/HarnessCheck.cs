using System.Text.RegularExpressions;
using FilterGen.Diagnostics;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.IO.ToolOutput;
using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.BackEnds.C.Checks;

/// <summary>Runs a script in the harness, and compares every output and state with the simulator's.</summary>
internal sealed partial class HarnessCheck
{
    private readonly HarnessScript _script;
    private readonly FixedPointFilter _filter;
    private readonly CRun _run;

    // What the parts have measured so far.
    private Footprint? _footprint;
    private double _timedTicks;
    private double _timedSamples;

    private HarnessCheck(HarnessScript script, FixedPointFilter filter, CRun run)
    {
        _script = script;
        _filter = filter;
        _run = run;
    }

    /// <param name="script">The commands.</param>
    /// <param name="filter">What the code should do.</param>
    /// <param name="run">The tools.</param>
    /// <param name="execute">Runs them on the bytes of a script.</param>
    public static Check Run(HarnessScript script, FixedPointFilter filter, CRun run, Func<byte[], ToolResult> execute)
    {
        var check = new HarnessCheck(script, filter, run);
        foreach (ImmutableArray<HarnessCommand> part in script.Parts)
        {
            ToolResult result = execute(HarnessScript.ToBytes(part));
            if (check.Judge(part, result) is { } failure)
            {
                return Check.That(run.Name, false, failure);
            }
        }

        string detail = $"{Quantity.Count(script.SampleCount, "sample")} match bit for bit on {run.Description}";
        return new(run.Name, CheckStatus.Passed, detail) { Measurements = check.Measurements() };
    }

    /// <summary>A processor without files prints its results in hexadecimal, each line after an @.</summary>
    private static byte[] PrintedBytes(string output) =>
        Convert.FromHexString(string.Concat(HexLine().Matches(output).Select(line => line.Groups[1].Value)));

    [GeneratedRegex("@((?:[0-9a-f]{2})+)")]
    private static partial Regex HexLine();

    /// <returns>Why this part fails; null if it passes.</returns>
    private string? Judge(ImmutableArray<HarnessCommand> part, ToolResult result)
    {
        if (result.Failure is not null)
        {
            return result.Failure;
        }

        if (_run.Object is not null && ElfFile.Sizes(result.Contents(_run.Object)) is null)
        {
            return $"the commands left no 32-bit ELF file {UserText.Quote(_run.Object)} to measure. "
                + "Correct the run's object key.";
        }

        byte[] recorded = _run.ScriptBytes is null ? result.Data : PrintedBytes(result.Output);
        using var reader = new BinaryReader(new MemoryStream(recorded));
        try
        {
            long stateBytes = reader.ReadInt64();
            _footprint = Footprint.Of(_run, result, stateBytes);
            return FindMismatch(part, reader) is { } mismatch ? $"on {_run.Description}, {mismatch}" : null;
        }
        catch (EndOfStreamException)
        {
            return $"on {_run.Description}, the harness stopped before the end of its script";
        }
    }

    /// <returns>The first wrong output, or else the first wrong state; null if all match.</returns>
    private string? FindMismatch(ImmutableArray<HarnessCommand> part, BinaryReader reader)
    {
        ChainSimulator[] simulators = StartChannels();
        string? firstWrongState = null;
        foreach (HarnessCommand command in part)
        {
            if (command.Action == HarnessAction.Reset)
            {
                simulators = StartChannels();
            }
            else if (command.Action == HarnessAction.Dump)
            {
                foreach ((int channel, ChainSimulator simulator) in simulators.Index())
                {
                    string? wrongState = CompareStates(command, channel, simulator, reader);
                    firstWrongState ??= wrongState;
                }
            }
            else
            {
                string? wrongOutput = CompareOutputs(command, simulators, reader);
                if (wrongOutput is not null)
                {
                    return wrongOutput;
                }

                ReadTime(command, reader);
            }
        }

        return firstWrongState;
    }

    private ChainSimulator[] StartChannels() => [.. Enumerable.Range(0, _script.Channels).Select(_ => _filter.Start())];

    /// <summary>How a message names a place in a stimulus.</summary>
    private string Place(int frame, int channel) =>
        _script.Channels == 1 ? Invariant($"sample {frame}") : Invariant($"sample {frame} of channel {channel}");

    /// <summary>Reads a whole dump, even after a mismatch, so that the next record can be read.</summary>
    private string? CompareStates(HarnessCommand command, int channel, ChainSimulator simulator, BinaryReader reader)
    {
        string? mismatch = null;
        foreach ((int delay, long expected) in _filter.Datapath.Delays.Zip(simulator.State))
        {
            long actual = reader.ReadInt64();
            if (actual != expected && mismatch is null)
            {
                string place = Place((command.Start / _script.Channels) - 1, channel);
                mismatch =
                    $"state {_filter.Datapath.Nodes[delay].Name} after {place} "
                    + Invariant($"is {actual}, and should be {expected} ({command.Stimulus.Name})");
            }
        }

        return mismatch;
    }

    private string? CompareOutputs(HarnessCommand command, ChainSimulator[] simulators, BinaryReader reader)
    {
        int channels = simulators.Length;
        int[][] outputs = [.. simulators.Select((each, channel) => each.Filter(command.SamplesOf(channel, channels)))];
        for (int offset = 0; offset < command.Count; offset++)
        {
            (int frame, int channel) = Math.DivRem(offset, channels);
            int expected = outputs[channel][frame];
            int actual = reader.ReadInt32();
            if (actual != expected)
            {
                string place = Place((command.Start / channels) + frame, channel);
                return Invariant($"{place} is {actual}, and should be {expected} ({command.Stimulus.Name})");
            }
        }

        return null;
    }

    private void ReadTime(HarnessCommand command, BinaryReader reader)
    {
        long ticks = reader.ReadInt64();
        if (_script.IsTimed(command))
        {
            _timedTicks += ticks;
            _timedSamples += command.Count;
        }
    }

    /// <summary>The footprint, if the run measures either the speed or the size.</summary>
    private ImmutableArray<Measurement> Measurements()
    {
        double? perTick = _run.CyclesPerTick ?? _run.InstructionsPerTick;
        double? perSample =
            perTick is { } scale && _timedSamples > 0 ? Math.Round(_timedTicks / _timedSamples * scale, 1) : null;
        if (_footprint is null || (perSample is null && _footprint.FlashBytes is null))
        {
            return [];
        }

        return [_footprint with { PerSample = perSample, IsCycles = _run.CyclesPerTick is not null }];
    }
}
