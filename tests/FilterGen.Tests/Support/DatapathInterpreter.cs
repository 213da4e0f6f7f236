using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Simulation;
using FilterGen.Numerics;

namespace FilterGen.Tests.Support;

/// <summary>
/// Runs a datapath a node at a time, as plainly as can be. It is the check on <see cref="CompiledDatapath"/>.
/// </summary>
internal sealed class DatapathInterpreter(Datapath datapath)
{
    private readonly long[] _values = new long[datapath.Nodes.Length];
    private readonly long[] _next = new long[datapath.Nodes.Length];
    private readonly DelayLine<long> _inputs = new(datapath.Taps.Length);
    private readonly DelayLine<int> _line = new(datapath.Lag + 1);

    /// <summary>What each delay holds for the next sample.</summary>
    public IEnumerable<long> State => datapath.Delays.Select(delay => _next[delay]);

    /// <summary>The value that a node took for the last sample.</summary>
    public long this[int node] => _values[node];

    /// <summary>An input beyond the sample width is clipped, as the generated C clips it.</summary>
    public int Step(int sample)
    {
        _values[0] = Saturate(_line.Push(sample)[^1], datapath.SampleBits);
        for (int i = 1; i < _values.Length; i++)
        {
            Node node = datapath.Nodes[i];
            long a = _values[node.A];
            _values[i] = node.Operation switch
            {
                Operation.Delay => _next[i],
                Operation.Convolve => node.Convolution.Apply(_inputs.Push(a)),
                Operation.Multiply => checked(a * node.Constant),
                Operation.Add => checked(a + _values[node.B]),
                Operation.Subtract => checked(a - _values[node.B]),
                Operation.ShiftFloor => a >> (int)node.Constant,
                Operation.ShiftNearest => ((a >> ((int)node.Constant - 1)) + 1) >> 1,
                Operation.Saturate => Saturate(a, (int)node.Constant),
                Operation.Input => throw new InvalidOperationException("Only node 0 is the input."),
            };
        }

        foreach (int delay in datapath.Delays)
        {
            _next[delay] = _values[datapath.Nodes[delay].A];
        }

        return (int)_values[^1];
    }

    private static long Saturate(long value, int bits) => Math.Clamp(value, -1L << (bits - 1), (1L << (bits - 1)) - 1);
}
