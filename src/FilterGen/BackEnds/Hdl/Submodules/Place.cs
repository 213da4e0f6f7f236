using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Rtl;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.BackEnds.Hdl.Submodules;

/// <summary>Some neighbouring kernels of a chain, which one submodule computes.</summary>
/// <param name="Chain">All the kernels.</param>
/// <param name="First">The index of the first.</param>
/// <param name="Last">The index of the last.</param>
/// <param name="Goal">The hardware and its clock.</param>
internal sealed record Place(RateChain Chain, int First, int Last, CoreGoal Goal)
{
    /// <summary>Tells apart the submodules of one kernel.</summary>
    public string Part { get; init; } = "";

    public string Suffix =>
        (First == Last ? Invariant($"step{First + 1}") : Invariant($"steps{First + 1}to{Last + 1}")) + Part;

    public int InputBits => First == 0 ? Chain.InputBits : BitsOf(Chain.Kernels[First].Input.Range);

    /// <summary>Only at the end of the chain can this be too few for what the kernel gives.</summary>
    public int OutputBits =>
        Last == Chain.Kernels.Length - 1 ? Chain.OutputBits : BitsOf(Chain.Kernels[Last].Output.Range);

    public IEnumerable<string> Comment =>
        from index in Enumerable.Range(First, Last - First + 1)
        from line in Chain.Kernels[index].Description.Index()
        select line.Index == 0 ? Invariant($"Step {index + 1}: {line.Item}") : line.Item;

    /// <summary>The width of a signal. It is at least 2, since a port of one bit carries PDM.</summary>
    public static int BitsOf(ValueRange range) => Math.Max(range.Bits, 2);

    /// <summary>The signed value at a module's input.</summary>
    public static Value SampleOf(RtlModule module) =>
        module.InputData.Bits == RateSignal.PdmBits
            ? module.Wire(
                "sample",
                Value.Join(ValueKind.Signed, !module.InputData.Bit(0), Value.True),
                "a 1 bit is 1, and a 0 bit is -1"
            )
            : module.InputData;

    public RtlModule NewModule() => new(InputBits, OutputBits);
}
