using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.BackEnds.C.Checks;

/// <summary>Runs a script in the harness, and compares every output and state with the simulator's.</summary>
internal sealed class HarnessCheck : HarnessRun
{
    private readonly HarnessScript _script;
    private readonly FixedPointFilter _filter;

    private HarnessCheck(HarnessScript script, FixedPointFilter filter, CRun run)
        : base(script, run)
    {
        _script = script;
        _filter = filter;
    }

    protected override string Compared => Quantity.Count(_script.SampleCount, "sample");

    /// <param name="script">The commands.</param>
    /// <param name="filter">What the code should do.</param>
    /// <param name="run">The tools.</param>
    /// <param name="execute">Runs them on the bytes of a script.</param>
    public static Check Run(
        HarnessScript script,
        FixedPointFilter filter,
        CRun run,
        Func<byte[], ToolResult> execute
    ) => new HarnessCheck(script, filter, run).Run(execute);

    /// <returns>The first wrong output, or else the first wrong state; null if all match.</returns>
    protected override string? FindMismatch(ImmutableArray<HarnessCommand> part, BinaryReader reader)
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
}
