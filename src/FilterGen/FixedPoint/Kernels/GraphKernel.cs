using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Proofs;

namespace FilterGen.FixedPoint.Kernels;

/// <summary>
/// A graph of integer operations with its proof: the sections of a recursive filter, and any rounding.
/// </summary>
internal sealed class GraphKernel(Datapath datapath, DatapathProof proof) : Kernel
{
    // Compiling takes far longer than starting a channel, so all channels share the code.
    private readonly Lazy<DatapathCompiler.BlockFunction> _code = new(() =>
        DatapathCompiler.Compile(datapath, proof.Ranges, watchRanges: false)
    );
    private readonly Lazy<DatapathCompiler.BlockFunction> _watchingCode = new(() =>
        DatapathCompiler.Compile(datapath, proof.Ranges, watchRanges: true)
    );

    public override GraphInput Input => datapath.Input;

    public Datapath Datapath => datapath;

    public DatapathProof Proof => proof;

    public override int StateBits => datapath.Delays.Sum(delay => proof.Ranges[delay].Bits);

    public override IEnumerable<long> Constants =>
        datapath.Nodes.Where(node => node.Operation == Operation.Multiply).Select(node => node.Constant);

    public override int Operations => datapath.Nodes.Length;

    public override IEnumerable<ProvedValue> Values =>
        datapath.Nodes.Select(
            (node, index) => new ProvedValue(node.Name, proof.Ranges[index], proof.SignalPeak(index))
        );

    public override IEnumerable<FlowGraph> FlowGraphs =>
        datapath.Stages.Select(stage => new StageFlow(datapath, proof.Ranges, stage).ToGraph());

    public override KernelSimulator Start(bool watchRanges) => new Simulator(datapath, Compile(watchRanges));

    /// <inheritdoc cref="DatapathCompiler.Compile"/>
    public DatapathCompiler.BlockFunction Compile(bool watchRanges) => watchRanges ? _watchingCode.Value : _code.Value;

    private sealed class Simulator(Datapath datapath, DatapathCompiler.BlockFunction code) : KernelSimulator
    {
        private readonly long[] _state = new long[datapath.Delays.Length];
        private readonly long[] _extremes = new long[2 * datapath.Nodes.Length];

        public override IEnumerable<ValueRange> Seen =>
            _extremes.Chunk(2).Select(pair => new ValueRange(pair[0], pair[1]));

        public override IEnumerable<long> State => _state;

        public override void Process(long[] block, int count) => Saturations += code(block, count, _state, _extremes);
    }
}
