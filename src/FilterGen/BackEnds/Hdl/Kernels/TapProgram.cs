using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Programs;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Kernels;

/// <summary>
/// An FIR filter in a serial core: a clock for each tap, and one for the result. The words are a ring of samples.
/// </summary>
internal sealed class TapProgram(ConvolutionKernel convolution, Datapath graph) : SerialProgram(graph)
{
    private const int MinWeightBits = 2;

    private readonly ImmutableArray<long> _taps = convolution.Sum.Taps;

    public override ValueRange Words => Graph.InputRange;

    public override ValueRange Weights =>
        new ValueRange(_taps.Min(), _taps.Max()).Union(ValueRange.OfBits(MinWeightBits));

    public override ValueRange Sums => convolution.Output.Range.Union(default) + new ValueRange(0, InitialSum);

    public override int OutputShift => Graph.OutputRounding is { } rounder ? (int)Graph.Nodes[rounder].Constant : 0;

    public override int Slots => 1;

    public override int MemoryWords => 1 << Counter.BitsFor(_taps.Length);

    public override string SequencerTemplate => "serial-taps.sbn";

    public override bool HasInstructionTable => false;

    /// <summary>The whole convolution counts as a stage of one operation.</summary>
    public override IEnumerable<int> StageSizes => base.StageSizes.Prepend(1);

    /// <summary>Whether a graph only rounds its input to nearest and saturates it, as this sequencer does.</summary>
    public static bool CanRun(Datapath graph) =>
        graph
            .Nodes.Index()
            .Skip(1)
            .All(node => (node.Index == graph.OutputRounding && node.Item.IsShift) || PassesOn(node.Item));

    public override ImmutableArray<Instruction> Schedule(int storeToRead) =>
        [.. _taps.Select((tap, age) => new Instruction(tap, Age: age)), new() { Stores = true }];

    public override Resources EstimateSequencerArea(SerialMultiplier multiplier) => default;

    public override int CountSequencerCells(SerialMultiplier multiplier, int weightColumns)
    {
        // One counter follows the newest sample. Another is loaded from it, which takes a second LUT a bit.
        int counters = 3 * AddressBits;
        int flags = 2 * (multiplier.Steps + 1);
        return counters + flags;
    }

    private static bool PassesOn(Node node) =>
        node is { Operation: Operation.Saturate } or { Operation: Operation.Multiply, Constant: 1 };
}
