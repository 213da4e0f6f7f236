using FilterGen.Circuits;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Spice.Views;

/// <summary>A part's symbol, centred on a point and turned by <paramref name="Degrees"/>.</summary>
internal sealed record Symbol(string Kind, int X, int Y, int Degrees);

/// <summary>A line of text on its baseline; <paramref name="Anchor"/> is SVG's.</summary>
internal sealed record Label(string Text, int X, int Y, string Anchor, bool IsName);

internal sealed record Wire(int X1, int Y1, int X2, int Y2);

internal sealed record Dot(int X, int Y, bool IsOpen = false);

/// <summary>
/// Lays a ladder out between two rails. Every part has a cell that holds its symbol and both its labels, and cells
/// never overlap, so neither do labels. A long ladder continues on further rows.
/// </summary>
internal sealed class Schematic
{
    private const int WidestRow = 1040;
    private const int Margin = 28;
    private const int MinHeight = 96;

    // Half the length of every symbol, leads included.
    private const int Lead = 22;

    // Room at each end of parallel branches.
    private const int Fork = 12;

    // A generous width for a character of the 12-pixel labels.
    private const int CharacterWidth = 8;

    private readonly List<Symbol> _symbols = [];
    private readonly List<Label> _labels = [];
    private readonly List<Wire> _wires = [];
    private readonly List<Dot> _dots = [];

    public Schematic(Netlist netlist)
    {
        var elements = new Queue<Element>(netlist.Elements);
        Shape Of(Branch branch) =>
            branch is Combination combination
                ? Shape.Join(combination.InSeries, Of(combination.First), Of(combination.Second))
                : Shape.Of(elements.Dequeue());

        Ladder ladder = netlist.Ladder;
        Column[] columns =
        [
            new(new("source", "E", ""), IsShunt: true),
            .. ladder.SourceOhms > 0
                ? [new(new("resistor", "Rs", Value(ladder.SourceOhms, "\u03a9")), IsShunt: false)]
                : Array.Empty<Column>(),
            .. ladder.Arms.Select((arm, i) => new Column(Of(arm), ladder.PlacementOf(i) == Placement.Shunt)),
            new(
                double.IsFinite(ladder.LoadOhms)
                    ? new("resistor", "Rl", Value(ladder.LoadOhms, "\u03a9"))
                    : new("open", "out", "open"),
                IsShunt: true
            ),
        ];

        // Rows are made about equally long.
        int whole = columns.Sum(column => column.Width),
            rowCount = (whole / WidestRow) + 1,
            before = 0;
        Column[][] rows =
        [
            .. columns.GroupBy(
                column => ((before += column.Width) - (column.Width / 2)) * rowCount / whole,
                (_, row) => row.ToArray()
            ),
        ];
        for (int row = 0; row < rows.Length; row++)
        {
            DrawRow(
                rows[row],
                row > 0 ? Invariant($"{row}") : null,
                row < rows.Length - 1 ? Invariant($"{row + 1}") : null
            );
        }
    }

    public int Width { get; private set; }

    public int Height { get; private set; }

    public IReadOnlyList<Symbol> Symbols => _symbols;

    public IReadOnlyList<Label> Labels => _labels;

    public IReadOnlyList<Wire> Wires => _wires;

    public IReadOnlyList<Dot> Dots => _dots;

    private static string Value(double value, string unit) => Quantity.WithUnit(value, unit, 4).Replace('u', '\u00b5');

    /// <param name="columns">The arms and ends on this row.</param>
    /// <param name="from">The mark that joins it to the row before, if there is one.</param>
    /// <param name="to">The same for the row after.</param>
    private void DrawRow(Column[] columns, string? from, string? to)
    {
        Extent[] series = [.. columns.Where(column => !column.IsShunt).Select(column => column.Extent), new(0, 0, 0)];
        int top = Height + Margin + series.Max(extent => extent.Before) - Fork;
        int bottom =
            top
            + columns
                .Where(column => column.IsShunt)
                .Select(column => column.Extent.Along + Fork)
                .Concat(series.Select(extent => extent.After + Margin))
                .Append(MinHeight)
                .Max();

        // The rails run from the source, or the mark, to the load, or the next mark.
        int x = Margin + (from is null ? 0 : Margin),
            start = from is null ? x + columns[0].Extent.Before : Margin,
            rail = start;
        foreach ((Shape shape, bool isShunt) in columns)
        {
            Extent extent = shape.Measure(isShunt);
            int entry = isShunt ? x + extent.Before : x;
            _wires.Add(new(rail, top, entry, top));
            Draw(shape, isShunt ? top : x, isShunt ? bottom - top : extent.Along, isShunt ? entry : top, isShunt);
            _dots.AddRange(
                isShunt && shape.Name is not ("E" or "Rl" or "out") ? [new(entry, top), new(entry, bottom)] : []
            );
            (rail, x) = isShunt ? (entry, entry + extent.After) : (x + extent.Along, x + extent.Along);
        }

        int end = to is null ? rail : x + Fork;
        _wires.AddRange(new(rail, top, end, top), new(start, bottom, end, bottom));
        _symbols.Add(new("ground", start + (from is null ? 0 : Fork), bottom, 0));
        foreach (
            (string? mark, int at, int side) in new[] { (from, start, -1), (to, end, 1) }.Where(link =>
                link.Item1 is not null
            )
        )
        {
            _dots.AddRange(new(at, top, IsOpen: true), new(at, bottom, IsOpen: true));
            _labels.Add(new(mark!, at + (14 * side), top + 4, "middle", IsName: true));
        }

        (Width, Height) = (Math.Max(Width, Math.Max(x, end + Margin)), bottom + Margin);
    }

    /// <summary>
    /// Draws a shape from <paramref name="start"/> for <paramref name="length"/>, on the line at
    /// <paramref name="axis"/>.
    /// </summary>
    private void Draw(Shape shape, int start, int length, int axis, bool upright)
    {
        (int X, int Y) At(int along, int across) => upright ? (across, along) : (along, across);
        void Line(int along1, int across1, int along2, int across2)
        {
            ((int x1, int y1), (int x2, int y2)) = (At(along1, across1), At(along2, across2));
            _wires.Add(new(x1, y1, x2, y2));
        }

        Extent[] extents = [.. shape.Members.Select(member => member.Measure(upright))];
        int end = start + length;
        if (shape.Members.IsEmpty)
        {
            int middle = start + (length / 2),
                clear = shape.Kind == "source" ? 22 : 17;
            (int x, int y) = At(middle, axis);
            Line(start, axis, middle - Lead, axis);
            Line(middle + Lead, axis, end, axis);
            _symbols.Add(new(shape.Kind, x, y, upright ? 90 : 0));
            _labels.Add(
                upright
                    ? new(shape.Name, x + clear, shape.Value == "" ? y + 4 : y - 3, "start", true)
                    : new(shape.Name, x, y - 33, "middle", true)
            );
            _labels.AddRange(
                shape.Value == ""
                    ? []
                    :
                    [
                        upright
                            ? new(shape.Value, x + clear, y + 12, "start", false)
                            : new(shape.Value, x, y - 18, "middle", false),
                    ]
            );
        }
        else if (shape.InSeries)
        {
            int spare = (length - extents.Sum(extent => extent.Along)) / extents.Length;
            for (int i = 0; i < extents.Length; start += extents[i++].Along + spare)
            {
                Draw(
                    shape.Members[i],
                    start,
                    i == extents.Length - 1 ? end - start : extents[i].Along + spare,
                    axis,
                    upright
                );
            }
        }
        else
        {
            int[] lines = [.. Shape.Offsets(extents).Select(offset => axis + offset)];
            int inset = Math.Max(Fork, (length - extents.Max(extent => extent.Along)) / 2);
            foreach ((int fork, int outer) in new[] { (start + inset, start), (end - inset, end) })
            {
                Line(outer, axis, fork, axis);
                Line(fork, lines[0], fork, lines[^1]);
                _dots.AddRange(
                    lines[1..^1].Union([axis]).Select(line => At(fork, line)).Select(point => new Dot(point.X, point.Y))
                );
            }

            for (int i = 0; i < lines.Length; i++)
            {
                Draw(shape.Members[i], start + inset, length - (2 * inset), lines[i], upright);
            }
        }
    }

    /// <summary>
    /// The room that a shape takes along its line, and on the sides of it: above and below, or left and right.
    /// </summary>
    private sealed record Extent(int Along, int Before, int After);

    private sealed record Column(Shape Shape, bool IsShunt)
    {
        public Extent Extent => Shape.Measure(IsShunt);

        public int Width => IsShunt ? Extent.Before + Extent.After : Extent.Along;
    }

    /// <summary>One part, or several shapes in series or in parallel.</summary>
    private sealed record Shape(string Kind, string Name, string Value)
    {
        public ImmutableArray<Shape> Members { get; private init; } = [];

        public bool InSeries { get; private init; }

        public static Shape Of(Element element) =>
            new(element.Kind.ToString().ToLowerInvariant(), element.Name, Schematic.Value(element.Value, element.Unit));

        /// <summary>
        /// Groups that are joined the same way merge, so that three parts in parallel share one pair of forks.
        /// </summary>
        public static Shape Join(bool inSeries, params Shape[] shapes) =>
            new("", "", "")
            {
                InSeries = inSeries,
                Members =
                [
                    .. shapes.SelectMany(shape =>
                        !shape.Members.IsEmpty && shape.InSeries == inSeries ? shape.Members : [shape]
                    ),
                ],
            };

        /// <summary>
        /// Where parallel branches lie, with the middle one on the line, or the middle two on either side of it.
        /// </summary>
        public static int[] Offsets(Extent[] extents)
        {
            int line = 0;
            int[] lines = [0, .. extents.Zip(extents.Skip(1), (first, second) => line += first.After + second.Before)];
            return [.. lines.Select(each => each - ((lines[lines.Length / 2] + lines[(lines.Length - 1) / 2]) / 2))];
        }

        public Extent Measure(bool upright)
        {
            Extent[] extents = [.. Members.Select(member => member.Measure(upright))];
            int text = CharacterWidth * Math.Max(Name.Length, Value.Length);
            return Members.IsEmpty
                ? upright
                    ? new(56, 16, 26 + text)
                    : new(Math.Max(56, text + 16), 50, 14)
                : InSeries
                    ? new(
                        extents.Sum(extent => extent.Along),
                        extents.Max(extent => extent.Before),
                        extents.Max(extent => extent.After)
                    )
                    : new(
                        extents.Max(extent => extent.Along) + (2 * Fork),
                        extents[0].Before - Offsets(extents)[0],
                        extents[^1].After + Offsets(extents)[^1]
                    );
        }
    }
}
