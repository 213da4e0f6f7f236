using FilterGen.BackEnds.C.Expressions;
using FilterGen.BackEnds.C.Kernels;

namespace FilterGen.BackEnds.C.Views;

/// <summary>Writes a sample's way through the filter: its clipping, each kernel in turn, and the graph.</summary>
internal sealed class SampleCalls(ImmutableArray<CKernel> kernels, int sampleBits, CWriter writer)
{
    /// <summary>
    /// Whether each input is clipped. The proofs assume the sample width, which a wider C type does not enforce.
    /// </summary>
    public bool ClipsInput => sampleBits != CType.ForStorage(sampleBits).Bits;

    /// <summary>The cast that makes a sample of a word which is known to fit.</summary>
    public string ToSample => CType.ForStorage(sampleBits) == CType.Int16 ? "(int16_t)" : "";

    /// <summary>Takes an input through the whole filter.</summary>
    /// <param name="input">The sample.</param>
    /// <param name="graphState">The address of the graph's states; null if it has none.</param>
    public CText ThroughFilter(string input, string? graphState) => Call("next", graphState, ThroughKernels(input));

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
        return ClipsInput ? CText.Of($"{ToSample}{Clipped(Input)}") : Input;
    }

    private CText ThroughKernels(string input) =>
        kernels.Aggregate(Clipped(input), (value, kernel) => kernel.Apply(value, writer));

    private CText Clipped(string input) => ClipsInput ? writer.Clip(new(input, CType.Int32)).Code : input;

    private CText Call(string function, string? state, CText input) =>
        state is null ? writer.Call(function, input) : writer.Call(function, state, input);
}
