using FilterGen.BackEnds.C.Checks;
using FilterGen.FixedPoint.RateKernels;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.C.Rates;

/// <summary>
/// Compares what each call gives with the simulator: the number of outputs and their bits. It also checks the value of
/// NAME_MAX_OUTPUT, and that nothing was written after the last output.
/// </summary>
internal sealed class RateHarnessCheck(HarnessScript script, RateCodePlan plan, CRun run) : HarnessRun(script, run)
{
    private readonly int _channels = script.Channels;
    private RateChainSimulator[] _simulators = [];

    // The outputs of one channel since it was at rest, and those of the whole script.
    private long _sinceRest;
    private long _compared;

    protected override string Compared => Quantity.Count(_compared, "output");

    protected override double SamplesPerInput => plan.FastSamplesPerInput;

    protected override string? FindMismatch(ImmutableArray<HarnessCommand> part, BinaryReader reader)
    {
        foreach (HarnessCommand command in part)
        {
            if (command.Action == HarnessAction.Reset)
            {
                _simulators = [.. Enumerable.Range(0, _channels).Select(_ => plan.Chain.Start())];
                _sinceRest = 0;
            }
            else if (CompareCall(command, reader) is { } mismatch)
            {
                return $"{mismatch} ({command.Stimulus.Name})";
            }
        }

        return null;
    }

    private string? CompareCall(HarnessCommand command, BinaryReader reader)
    {
        int[][] outputs = [.. _simulators.Select((each, channel) => each.Filter(SamplesOf(command, channel)))];
        string? mismatch = CompareCounts(command, outputs[0].Length, reader) ?? CompareOutputs(outputs, reader);
        if (mismatch is null)
        {
            ReadTime(command, reader);
        }

        _sinceRest += outputs[0].Length;
        _compared += outputs[0].Length;
        return mismatch;
    }

    private int[] SamplesOf(HarnessCommand command, int channel)
    {
        int bits = plan.SamplesPerInput;
        IEnumerable<int> BitsOf(int input) => Enumerable.Range(1, bits).Select(bit => (input >> (bits - bit)) & 1);

        ImmutableArray<int> inputs = command.SamplesOf(channel, _channels);
        return plan.Chain.IsPdm ? [.. inputs.SelectMany(BitsOf)] : [.. inputs];
    }

    private string? CompareCounts(HarnessCommand command, int expected, BinaryReader reader)
    {
        long most = reader.ReadInt64();
        long given = reader.ReadInt64();
        long strays = reader.ReadInt64();
        int inputs = command.Count / _channels;
        long expectedMost = plan.Chain.CountOutputs((long)inputs * plan.SamplesPerInput);
        string call = Invariant($"a call with {Quantity.Count(inputs, "input")} after {command.Start / _channels}");
        if (most != expectedMost)
        {
            return Invariant($"MAX_OUTPUT({inputs}) is {most}, and should be {expectedMost}");
        }

        if (given != expected)
        {
            return Invariant($"{call} returns {given}, and should return {expected}");
        }

        return strays == 0 ? null : $"{call} writes beyond its last output";
    }

    private string? CompareOutputs(int[][] outputs, BinaryReader reader)
    {
        for (int offset = 0; offset < outputs[0].Length * _channels; offset++)
        {
            (int frame, int channel) = Math.DivRem(offset, _channels);
            int actual = reader.ReadInt32();
            if (actual != outputs[channel][frame])
            {
                string of = _channels == 1 ? "" : Invariant($" of channel {channel}");
                return Invariant(
                    $"output {_sinceRest + frame}{of} is {actual}, and should be {outputs[channel][frame]}"
                );
            }
        }

        return null;
    }
}
