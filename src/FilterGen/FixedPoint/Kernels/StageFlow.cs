using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Kernels;

/// <summary>Turns one stage of a datapath into a <see cref="FlowGraph"/> of its named values.</summary>
internal sealed class StageFlow(Datapath datapath, ImmutableArray<ValueRange> ranges, Stage stage)
{
    public FlowGraph ToGraph()
    {
        int[] nodes = [.. stage.Inputs.Distinct(), .. datapath.ValuesOf(stage), .. datapath.DelaysOf(stage)];
        IEnumerable<FlowEdge> edges =
            from to in nodes.Except(stage.Inputs)
            from source in Terms(to, scale: 1).AggregateBy(term => term.Node, 0.0, (sum, term) => sum + term.Weight)
            where source.Value != 0
            select new FlowEdge(Array.IndexOf(nodes, source.Key), Array.IndexOf(nodes, to), source.Value);
        return new(stage.Comment[0], [.. nodes.Select(Describe)], [.. edges]);
    }

    /// <summary>
    /// The named nodes that a node is made from, with their weights. A shift counts as its exact ratio.
    /// </summary>
    private IEnumerable<(int Node, double Weight)> Terms(int index, double scale)
    {
        IEnumerable<(int, double)> Of(int operand, double weight) =>
            datapath.Nodes[operand].Name is null ? Terms(operand, scale * weight) : [(operand, scale * weight)];

        Node node = datapath.Nodes[index];
        return node.Operation switch
        {
            Operation.Add => Of(node.A, 1).Concat(Of(node.B, 1)),
            Operation.Subtract => Of(node.A, 1).Concat(Of(node.B, -1)),
            Operation.Multiply => Of(node.A, node.Constant),
            Operation.ShiftFloor or Operation.ShiftNearest => Of(node.A, Math.ScaleB(1, -(int)node.Constant)),
            Operation.Input or Operation.Delay or Operation.Saturate => Of(node.A, 1),
        };
    }

    private FlowValue Describe(int index)
    {
        Node node = datapath.Nodes[index];
        Operation operation = stage.Inputs.Contains(index) ? Operation.Input : node.Operation;
        (FlowRole role, string? remark) = operation switch
        {
            Operation.Input => (FlowRole.Input, "in"),
            Operation.Delay => (FlowRole.State, "z\u207b\u00b9"),
            Operation.Saturate => (FlowRole.Output, "saturated"),
            Operation.Multiply
            or Operation.Add
            or Operation.Subtract
            or Operation.ShiftFloor
            or Operation.ShiftNearest => stage.Outputs.Contains(index)
                ? (FlowRole.Output, "out")
                : (FlowRole.Sum, (string?)null),
        };
        return new(node.Name ?? "", role, remark, ranges[index].Bits);
    }
}
