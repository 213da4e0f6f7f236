using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.Tests.Support;

/// <summary>
/// Runs a graph a node at a time, and the kernels ahead of it from a list of all inputs, as plainly as can be. It
/// shares no code with <see cref="ChainSimulator"/>, which it checks.
/// </summary>
internal sealed class DatapathInterpreter(Datapath datapath, params Kernel[] front)
{
    private readonly long[] _values = new long[datapath.Nodes.Length];
    private readonly long[] _next = new long[datapath.Nodes.Length];
    private readonly List<long>[] _inputs = [.. front.Select(_ => new List<long>())];

    public DatapathInterpreter(KernelChain chain)
        : this(chain.Graph.Datapath, [.. chain.Front]) { }

    /// <summary>What each delay holds for the next sample.</summary>
    public IEnumerable<long> State => datapath.Delays.Select(delay => _next[delay]);

    /// <summary>The value that a node took for the last sample.</summary>
    public long this[int node] => _values[node];

    /// <summary>An input beyond the sample width is clipped, as the generated C clips it.</summary>
    public int Step(int sample)
    {
        _values[0] = Saturate(sample, datapath.SampleBits);
        foreach ((Kernel kernel, List<long> inputs) in front.Zip(_inputs))
        {
            inputs.Add(_values[0]);
            _values[0] = OutputOf(kernel, age => age < inputs.Count ? inputs[^(age + 1)] : 0);
        }

        for (int i = 1; i < _values.Length; i++)
        {
            Node node = datapath.Nodes[i];
            long a = _values[node.A];
            _values[i] = node.Operation switch
            {
                Operation.Delay => _next[i],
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

    private static long OutputOf(Kernel kernel, Func<int, long> input) =>
        kernel switch
        {
            DelayKernel delay => input(delay.Delay),
            ConvolutionKernel fir => fir.Sum.Taps.Select((tap, age) => checked(tap * input(age))).Sum(),
            _ => throw new NotSupportedException(kernel.GetType().Name),
        };

    private static long Saturate(long value, int bits) => Math.Clamp(value, -1L << (bits - 1), (1L << (bits - 1)) - 1);
}
