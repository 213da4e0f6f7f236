using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Kernels;

/// <summary>What a value is in a <see cref="FlowGraph"/>.</summary>
internal enum FlowRole
{
    Input,
    Sum,
    State,
    Output,
}

/// <summary>A named value of a <see cref="FlowGraph"/>.</summary>
/// <param name="Name">Its identifier in generated code.</param>
/// <param name="Role">What it is.</param>
/// <param name="Remark">A word or two to show with its width; null for none.</param>
/// <param name="Bits">Its proved width.</param>
internal sealed record FlowValue(string Name, FlowRole Role, string? Remark, int Bits);

/// <summary>Adds a multiple of one value to another. Each end is an index of <see cref="FlowGraph.Values"/>.</summary>
internal sealed record FlowEdge(int From, int To, double Weight)
{
    public bool IsForward => From < To;
}

/// <summary>Some arithmetic as a signal-flow graph: each value is the weighted sum of the edges into it.</summary>
internal sealed record FlowGraph(string Caption, ImmutableArray<FlowValue> Values, ImmutableArray<FlowEdge> Edges)
{
    /// <summary>A kernel that is drawn as one box, with a word or two for what it does.</summary>
    public static FlowGraph OfBlock(string caption, GraphInput input, GraphInput output, string remark) =>
        new(
            caption,
            [
                new(input.Name, FlowRole.Input, "in", input.Range.Bits),
                new(output.Name, FlowRole.Output, remark, output.Range.Bits),
            ],
            [new(From: 0, To: 1, Weight: 1)]
        );
}
