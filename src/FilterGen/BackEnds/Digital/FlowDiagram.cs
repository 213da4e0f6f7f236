using FilterGen.FixedPoint.Kernels;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Digital;

/// <summary>
/// A signal-flow graph laid out in pixels. The values are boxes in one row. An edge that goes right runs in a lane
/// above the row, and one that a state feeds back runs below. The edges from one value share a lane.
/// </summary>
internal sealed record FlowDiagram(
    string Caption,
    int Width,
    int Height,
    ImmutableArray<FlowDiagram.Box> Boxes,
    ImmutableArray<FlowDiagram.Arrow> Arrows
)
{
    private const int Margin = 4;
    private const int BoxHeight = 42;
    private const int BoxGap = 16;
    private const int LetterWidth = 8;

    // Arrows enter a box this far apart, which leaves room for their weights.
    private const int ArrowPitch = 54;

    // An arrow leaves or enters this far from a corner of its box.
    private const int ArrowInset = 10;

    private const int FirstLaneDistance = 30;
    private const int LanePitch = 12;

    public static FlowDiagram Of(FlowGraph graph)
    {
        var above = new Lanes(graph, isForward: true);
        var below = new Lanes(graph, isForward: false);
        int top = Margin + above.Depth;
        List<Box> boxes = [];
        int left = Margin / 2;
        foreach ((int index, FlowValue value) in graph.Values.Index())
        {
            int arrows = Math.Max(above.Into(index).Length, below.Into(index).Length);
            boxes.Add(BoxFor(value, left, top, arrows));
            left = boxes[^1].Right + BoxGap;
        }

        return new(
            graph.Caption,
            Width: boxes[^1].Right + Margin,
            Height: top + BoxHeight + below.Depth + Margin,
            [.. boxes],
            [.. graph.Edges.Select(edge => ArrowFor(edge, edge.IsForward ? above : below, boxes))]
        );
    }

    private static Box BoxFor(FlowValue value, int left, int top, int arrows)
    {
        string detail = value.Remark is null
            ? Invariant($"{value.Bits} bits")
            : Invariant($"{value.Remark}, {value.Bits} bits");

        // The detail is in a smaller font than the name.
        int letters = Math.Max(value.Name.Length, detail.Length - 2);
        int width = Math.Max((ArrowPitch * arrows) + 24, (LetterWidth * letters) + 16);
        return new(left, top, width, BoxHeight, value.Name, detail, value.Role.ToString().ToLowerInvariant());
    }

    private static Arrow ArrowFor(FlowEdge edge, Lanes lanes, List<Box> boxes)
    {
        // The y axis points down, so -1 leads away from the top of the row.
        int outward = edge.IsForward ? -1 : 1;
        int boxEdgeY = boxes[edge.To].Y + (edge.IsForward ? 0 : BoxHeight);
        int laneY = boxEdgeY + (outward * lanes.DistanceOf(edge));
        int fromX = boxes[edge.From].Right - ArrowInset;
        int toX = boxes[edge.To].X + ArrowInset + (ArrowPitch * Array.IndexOf(lanes.Into(edge.To), edge));
        return new(
            Line: Invariant($"M{fromX} {boxEdgeY}V{laneY}H{toX}V{boxEdgeY + (6 * outward)}"),
            Head: Invariant($"M{toX} {boxEdgeY}l-4 {7 * outward}h8z"),
            toX,
            laneY,
            LabelY: boxEdgeY + (edge.IsForward ? -11 : 19),
            Label(edge.Weight)
        );
    }

    private static string Label(double weight)
    {
        if (weight == 1)
        {
            return "";
        }

        int exponent = Math.ILogB(weight);
        if (double.IsPow2(Math.Abs(weight)) && Math.Abs(exponent) > 2)
        {
            return Invariant($"{(weight < 0 ? "-" : "")}2^{exponent}");
        }

        bool isExtreme = Math.Abs(weight) is < 0.01 or >= 1e4;
        return isExtreme ? Invariant($"{weight:0.0e0}") : Quantity.Rounded(Math.Round(weight, 4));
    }

    /// <summary>A value. Its kind is a class of the page's style sheet.</summary>
    internal sealed record Box(int X, int Y, int Width, int Height, string Name, string Detail, string Kind)
    {
        public int Middle => X + (Width / 2);

        public int Right => X + Width;
    }

    /// <summary>An edge, as SVG paths. It leaves its lane at (X, Y).</summary>
    internal sealed record Arrow(string Line, string Head, int X, int Y, int LabelY, string Label);

    /// <summary>The lanes on one side of the row.</summary>
    private sealed class Lanes
    {
        private readonly FlowEdge[] _edges;

        // The value that each lane starts from. Those with the shortest edges get the nearest lanes.
        private readonly int[] _sources;

        public Lanes(FlowGraph graph, bool isForward)
        {
            _edges = [.. graph.Edges.Where(edge => edge.IsForward == isForward)];
            _sources =
            [
                .. _edges
                    .GroupBy(edge => edge.From)
                    .OrderBy(lane => lane.Max(edge => Math.Abs(edge.To - edge.From)))
                    .Select(lane => lane.Key),
            ];
        }

        /// <summary>The distance from the row to the farthest lane.</summary>
        public int Depth => _sources.Length == 0 ? 0 : FirstLaneDistance + (LanePitch * (_sources.Length - 1));

        public int DistanceOf(FlowEdge edge) => FirstLaneDistance + (LanePitch * Array.IndexOf(_sources, edge.From));

        /// <summary>The edges into a value, nearest lane first.</summary>
        public FlowEdge[] Into(int value) => [.. _edges.Where(edge => edge.To == value).OrderBy(DistanceOf)];
    }
}
