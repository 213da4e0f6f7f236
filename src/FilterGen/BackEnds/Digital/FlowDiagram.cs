using FilterGen.FixedPoint.Graph;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Digital;

/// <summary>
/// One stage of a datapath as a signal-flow graph, in pixels. Each named value is a box that sums its arrows, and the
/// states come last. What flows right runs in a lane above the row, and what a state feeds back runs below.
/// </summary>
internal sealed class FlowDiagram
{
    private const int Port = 54;
    private const int Letter = 8;
    private const int Gap = 16;
    private const int BoxHeight = 42;
    private const int FirstLane = 30;
    private const int Lane = 12;

    public FlowDiagram(Datapath datapath, ImmutableArray<ValueRange> ranges, Stage stage)
    {
        int[] nodes =
        [
            .. stage.Inputs.Distinct(),
            .. stage.Nodes.Where(node => datapath.Nodes[node] is { Name: not null, Operation: not Operation.Delay }),
            .. datapath.DelaysOf(stage),
        ];
        Edge[] edges =
        [
            .. from to in nodes.Except(stage.Inputs)
            from term in Terms(datapath, to, 1).AggregateBy(term => term.Node, 0.0, (sum, term) => sum + term.Weight)
            where term.Value != 0
            select new Edge(Array.IndexOf(nodes, term.Key), Array.IndexOf(nodes, to), term.Value),
        ];

        // The shortest spans get the nearest lanes.
        int[] Sources(bool isForward) =>
            [
                .. edges
                    .Where(edge => edge.IsForward == isForward)
                    .GroupBy(edge => edge.From)
                    .OrderBy(group => group.Max(edge => Math.Abs(edge.To - edge.From)))
                    .Select(group => group.Key),
            ];
        (int[] above, int[] below) = (Sources(true), Sources(false));
        Edge[] Into(int box, bool isForward) =>
            [
                .. edges
                    .Where(edge => edge.To == box && edge.IsForward == isForward)
                    .OrderBy(edge => Array.IndexOf(isForward ? above : below, edge.From)),
            ];
        int top = 4 + (above.Length == 0 ? 0 : FirstLane + (Lane * (above.Length - 1)));
        List<Box> boxes = [];
        foreach ((int box, int node) in nodes.Index())
        {
            (string kind, string detail) = Describe(datapath, stage, node, ranges[node].Bits);
            string name = datapath.Nodes[node].Name!;
            int width = Math.Max(
                (Port * Math.Max(Into(box, true).Length, Into(box, false).Length)) + 24,
                (Letter * Math.Max(name.Length, detail.Length - 2)) + 16
            );
            boxes.Add(
                new(box == 0 ? 2 : boxes[^1].X + boxes[^1].Width + Gap, top, width, BoxHeight, name, detail, kind)
            );
        }

        Arrow Draw(Edge edge)
        {
            (int side, int start) = edge.IsForward ? (-1, top) : (1, top + BoxHeight);
            int lane = start + (side * (FirstLane + (Lane * Array.IndexOf(edge.IsForward ? above : below, edge.From))));
            (int from, int to) = (
                boxes[edge.From].X + boxes[edge.From].Width - 10,
                boxes[edge.To].X + 10 + (Port * Array.IndexOf(Into(edge.To, edge.IsForward), edge))
            );
            return new(
                Invariant($"M{from} {start}V{lane}H{to}V{start + (6 * side)}"),
                Invariant($"M{to} {start}l-4 {7 * side}h8z"),
                to,
                lane,
                start + (edge.IsForward ? -11 : 19),
                Label(edge.Weight)
            );
        }

        (Boxes, Arrows) = ([.. boxes], [.. edges.Select(Draw)]);
        (Width, Height) = (
            boxes[^1].X + boxes[^1].Width + 4,
            top + BoxHeight + 4 + (below.Length == 0 ? 0 : FirstLane + (Lane * (below.Length - 1)))
        );
        Caption = stage.Comment[0];
    }

    public int Width { get; }

    public int Height { get; }

    public string Caption { get; }

    public ImmutableArray<Box> Boxes { get; }

    public ImmutableArray<Arrow> Arrows { get; }

    /// <summary>
    /// What a node is made from, through the nodes without a name. A shift counts as its exact ratio.
    /// </summary>
    private static IEnumerable<(int Node, double Weight)> Terms(Datapath datapath, int index, double scale)
    {
        Node node = datapath.Nodes[index];
        IEnumerable<(int, double)> Of(int operand, double weight) =>
            datapath.Nodes[operand].Name is null
                ? Terms(datapath, operand, scale * weight)
                : [(operand, scale * weight)];
        return node.Operation switch
        {
            Operation.Add => Of(node.A, 1).Concat(Of(node.B, 1)),
            Operation.Subtract => Of(node.A, 1).Concat(Of(node.B, -1)),
            Operation.Multiply => Of(node.A, node.Constant),
            Operation.ShiftFloor or Operation.ShiftNearest => Of(node.A, Math.ScaleB(1, -(int)node.Constant)),
            Operation.Input or Operation.Delay or Operation.Convolve or Operation.Saturate => Of(node.A, 1),
        };
    }

    private static (string Kind, string Detail) Describe(Datapath datapath, Stage stage, int index, int bits)
    {
        string width = Invariant($"{bits} bits");
        Node node = datapath.Nodes[index];
        Operation role = stage.Inputs.Contains(index) ? Operation.Input : node.Operation;
        return role switch
        {
            Operation.Input => ("input", $"in, {width}"),
            Operation.Delay => ("state", $"z\u207b\u00b9, {width}"),
            Operation.Convolve => ("output", $"{Quantity.Count(node.Convolution!.Taps.Length, "tap")}, {width}"),
            Operation.Saturate => ("output", $"saturated, {width}"),
            Operation.Multiply
            or Operation.Add
            or Operation.Subtract
            or Operation.ShiftFloor
            or Operation.ShiftNearest => stage.Outputs.Contains(index) ? ("output", $"out, {width}") : ("sum", width),
        };
    }

    private static string Label(double weight) =>
        weight == 1 ? ""
        : double.IsPow2(Math.Abs(weight)) && Math.Abs(Math.ILogB(weight)) > 2
            ? Invariant($"{(weight < 0 ? "-" : "")}2^{Math.ILogB(weight)}")
        : Math.Abs(weight) is < 0.01 or >= 1e4 ? Invariant($"{weight:0.0e0}")
        : Quantity.Rounded(Math.Round(weight, 4));

    internal sealed record Box(int X, int Y, int Width, int Height, string Name, string Detail, string Kind)
    {
        public int Middle => X + (Width / 2);
    }

    /// <summary>It leaves its lane at (X, Y).</summary>
    internal sealed record Arrow(string Line, string Head, int X, int Y, int LabelY, string Label);

    private sealed record Edge(int From, int To, double Weight)
    {
        public bool IsForward => From < To;
    }
}
