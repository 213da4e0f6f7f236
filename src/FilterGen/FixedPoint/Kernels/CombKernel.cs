using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Kernels;

/// <summary>
/// A graph of one stage whose one delay is N samples long. Every N-th sample then meets only its own kind, so the
/// kernel is N copies of a first-order filter that take turns. The graph's proof holds for each copy, whatever N is.
/// </summary>
/// <param name="graph">One copy. Its last node is the output.</param>
/// <param name="period">The length N of the delay; at least 2.</param>
/// <param name="input">What it reads.</param>
/// <param name="output">What it gives.</param>
/// <param name="suffix">Follows its names in generated code: nothing for a filter's first, then 2, 3 and so on.</param>
internal sealed class CombKernel(GraphKernel graph, int period, GraphInput input, GraphInput output, string suffix)
    : Kernel
{
    /// <summary>One copy.</summary>
    public GraphKernel Graph => graph;

    public int Period => period;

    public override GraphInput Input => input;

    public GraphInput Output => output;

    public string Suffix => suffix;

    public override int FillSamples => Period;

    public override int StateBits => Period * Graph.StateBits;

    public override IEnumerable<long> Constants => Graph.Constants;

    public override int Operations => Graph.Operations;

    /// <summary>The graph's last node is left out, because it is the first value of the next kernel.</summary>
    public override IEnumerable<ProvedValue> Values => Graph.Values.SkipLast(1);

    public override IEnumerable<FlowGraph> FlowGraphs =>
        Graph.FlowGraphs.Select(flow => flow with { Values = [.. flow.Values.Select(WithLongDelay)] });

    public override KernelSimulator Start(bool watchRanges) =>
        new Simulator(Graph.Compile(watchRanges), Graph.Datapath.Nodes.Length, Period);

    private FlowValue WithLongDelay(FlowValue value) =>
        value.Role == FlowRole.State ? value with { Remark = Invariant($"z^-{Period}") } : value;

    private sealed class Simulator(DatapathCompiler.BlockFunction code, int nodes, int period) : KernelSimulator
    {
        private readonly long[] _ring = new long[period];
        private readonly long[] _extremes = new long[2 * nodes];

        // The compiled graph takes its sample and its state in arrays.
        private readonly long[] _sample = new long[1];
        private readonly long[] _state = new long[1];
        private int _place;

        public override IEnumerable<ValueRange> Seen =>
            _extremes.Chunk(2).SkipLast(1).Select(pair => new ValueRange(pair[0], pair[1]));

        public override void Process(long[] block, int count)
        {
            for (int n = 0; n < count; n++)
            {
                _sample[0] = block[n];
                _state[0] = _ring[_place];
                code(_sample, 1, _state, _extremes);
                block[n] = _sample[0];
                _ring[_place] = _state[0];
                _place = _place + 1 == period ? 0 : _place + 1;
            }
        }
    }
}
