using FilterGen.BackEnds.C.Expressions;
using FilterGen.BackEnds.C.Kernels;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.C.Views;

/// <summary>Writes a sample's way through the filter: its clipping, each kernel in turn, and the graph.</summary>
/// <param name="kernels">Those ahead of the graph.</param>
/// <param name="widths">Those of the input and the output.</param>
/// <param name="graphInput">The type that the graph takes. Its proof may need less than the last kernel gives.</param>
/// <param name="writer">Writes the calls.</param>
internal sealed class SampleCalls(
    ImmutableArray<CKernel> kernels,
    SampleWidths widths,
    CType graphInput,
    CWriter writer
)
{
    /// <summary>
    /// Whether each input is clipped. The proofs assume its width, which a wider C type does not enforce.
    /// </summary>
    public bool ClipsInput => widths.Input != CType.ForStorage(widths.Input).Bits;

    /// <summary>Takes an input through the whole filter.</summary>
    /// <param name="input">The sample.</param>
    /// <param name="graphState">The address of the graph's states; null if it has none.</param>
    /// <param name="graphFunction">The function that takes a value through the graph, without NAME_.</param>
    public CText ThroughFilter(string input, string? graphState, string graphFunction = "next") =>
        Call(graphFunction, graphState, ThroughKernels(input));

    /// <summary>Takes the sample j of a block through one stage. The first stage reads it from source.</summary>
    public CText ThroughSection(StageView stage, bool isFirst, string source, GraphState state)
    {
        CText input = isFirst ? ThroughKernels(source) : "block[j]";
        return Call(stage.Name, stage.States.IsEmpty ? null : state.Address, input);
    }

    /// <inheritdoc cref="CView.BlockInput"/>
    public CText BlockInput()
    {
        const string Input = "in[outputs - 1 - j]";
        return ClipsInput ? CText.Of($"{CType.ForStorage(widths.Input).CastFromWord}{Clipped(Input)}") : Input;
    }

    /// <summary>Takes what the first kernel gives through the rest of the filter.</summary>
    /// <param name="value">The first kernel's output.</param>
    /// <param name="graphState">The address of the graph's states; null if it has none.</param>
    public CText AfterFirstKernel(string value, string? graphState)
    {
        CType type = kernels[0].Apply(new("", CType.Int32), writer).Type;
        return Call("next", graphState, Through(kernels[1..], new(value, type)));
    }

    private CText ThroughKernels(string input) => Through(kernels, new(Clipped(input), CType.Int32));

    private CText Through(ImmutableArray<CKernel> some, CExpression input) =>
        some.Aggregate(input, (value, kernel) => kernel.Apply(value, writer)).NarrowedTo(graphInput).Code;

    /// <summary>An input as wide as the output shares its helper.</summary>
    private CText Clipped(string input) =>
        ClipsInput ? writer.CallHelper(widths.AreEqual ? "clip" : "clip_input", input).Code : input;

    private CText Call(string function, string? state, CText input) =>
        state is null ? writer.Call(function, input) : writer.Call(function, state, input);
}
