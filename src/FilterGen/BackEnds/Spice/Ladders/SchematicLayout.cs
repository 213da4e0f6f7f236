using FilterGen.Circuits;
using FilterGen.Circuits.Ladders;
using FilterGen.Circuits.Netlists;

namespace FilterGen.BackEnds.Spice.Ladders;

/// <summary>
/// Lays a ladder out between two rails. Every part has a cell that holds its symbol and both its labels, and cells
/// never overlap, so neither do labels. A long ladder continues on further rows.
/// </summary>
internal sealed class SchematicLayout
{
    private const int MaxRowWidth = 1040;
    private const int Margin = 28;
    private const int MinRowHeight = 96;
    private const int Fork = GroupShape.Fork;

    // Half the length of every symbol, leads included.
    private const int Lead = 22;

    // How far the number of a link between rows stands from its dot.
    private const int LinkLabelOffset = 14;

    private const string OhmSign = "\u03a9";

    private readonly List<Symbol> _symbols = [];
    private readonly List<Label> _labels = [];
    private readonly List<Wire> _wires = [];
    private readonly List<Dot> _dots = [];
    private int _width;
    private int _height;

    private SchematicLayout() { }

    public static Schematic Draw(WiredLadder wired)
    {
        Column[][] rows = SplitIntoRows([.. Columns(wired)]);
        var layout = new SchematicLayout();
        for (int row = 0; row < rows.Length; row++)
        {
            string? linkIn = row > 0 ? Invariant($"{row}") : null;
            string? linkOut = row < rows.Length - 1 ? Invariant($"{row + 1}") : null;
            layout.DrawRow(rows[row], linkIn, linkOut);
        }

        return new Schematic(
            layout._width,
            layout._height,
            layout._symbols,
            layout._labels,
            layout._wires,
            layout._dots
        );
    }

    private static IEnumerable<Column> Columns(WiredLadder wired)
    {
        yield return new Column(new PartShape("source", "E", ""), IsShunt: true, IsEnd: true);
        if (wired.SourceOhms > 0)
        {
            yield return new Column(PartShape.Of("resistor", "Rs", wired.SourceOhms, OhmSign), IsShunt: false);
        }

        var parts = new Queue<ReactivePart>(wired.Parts);
        foreach ((int arm, Branch branch) in wired.Ladder.Arms.Index())
        {
            yield return new Column(ShapeOf(branch, parts), IsShunt: wired.Ladder.PlacementOf(arm) == Placement.Shunt);
        }

        PartShape load = double.IsFinite(wired.LoadOhms)
            ? PartShape.Of("resistor", "Rl", wired.LoadOhms, OhmSign)
            : new PartShape("open", "out", "open");
        yield return new Column(load, IsShunt: true, IsEnd: true);
    }

    /// <summary>The shape of a branch, whose named parts it takes from the head of a queue.</summary>
    private static SchematicShape ShapeOf(Branch branch, Queue<ReactivePart> parts)
    {
        if (branch is Combination combination)
        {
            SchematicShape first = ShapeOf(combination.First, parts);
            SchematicShape second = ShapeOf(combination.Second, parts);
            return GroupShape.Join(combination.InSeries, first, second);
        }

        ReactivePart part = parts.Dequeue();
        return PartShape.Of(part.Noun, part.Name, part.Value, part.Unit);
    }

    /// <summary>Makes the rows about equally long: a column goes to the row that its middle falls in.</summary>
    private static Column[][] SplitIntoRows(Column[] columns)
    {
        int totalWidth = columns.Sum(column => column.Width);
        int rowCount = (totalWidth / MaxRowWidth) + 1;
        List<(int Row, Column Column)> placed = [];
        int right = 0;
        foreach (Column column in columns)
        {
            right += column.Width;
            int middle = right - (column.Width / 2);
            placed.Add((middle * rowCount / totalWidth, column));
        }

        return [.. placed.GroupBy(each => each.Row, each => each.Column).Select(row => row.ToArray())];
    }

    /// <param name="columns">The arms and ends on this row.</param>
    /// <param name="linkIn">The label of the link to the row before; null on the first row.</param>
    /// <param name="linkOut">The label of the link to the row after; null on the last row.</param>
    private void DrawRow(Column[] columns, string? linkIn, string? linkOut)
    {
        (int top, int bottom) = PlaceRails(columns);

        // The rails run from the source, or a link, to the load, or the next link.
        int x = linkIn is null ? Margin : 2 * Margin;
        int start = linkIn is null ? x + columns[0].Extent.Before : Margin;
        int railEnd = start;
        foreach (Column column in columns)
        {
            railEnd = column.IsShunt
                ? DrawShuntArm(column, x, railEnd, top, bottom)
                : DrawSeriesArm(column, x, railEnd, top);
            x += column.Width;
        }

        int end = linkOut is null ? railEnd : x + Fork;
        _wires.Add(new Wire(railEnd, top, end, top));
        _wires.Add(new Wire(start, bottom, end, bottom));
        _symbols.Add(new Symbol("ground", linkIn is null ? start : start + Fork, bottom, Degrees: 0));
        DrawLink(linkIn, start, start - LinkLabelOffset, top, bottom);
        DrawLink(linkOut, end, end + LinkLabelOffset, top, bottom);

        _width = Math.Max(_width, Math.Max(x, end + Margin));
        _height = bottom + Margin;
    }

    /// <summary>The heights of a new row's rails, which clear its series arms and hold its shunt arms.</summary>
    private (int Top, int Bottom) PlaceRails(Column[] columns)
    {
        int above = 0;
        int between = MinRowHeight;
        foreach (Column column in columns)
        {
            if (column.IsShunt)
            {
                between = Math.Max(between, column.Extent.Along + Fork);
            }
            else
            {
                above = Math.Max(above, column.Extent.Before);
                between = Math.Max(between, column.Extent.After + Margin);
            }
        }

        int top = _height + Margin + above - Fork;
        return (top, top + between);
    }

    /// <summary>Draws an arm from a left edge, and returns how far the top rail then reaches.</summary>
    private int DrawShuntArm(Column column, int left, int railEnd, int top, int bottom)
    {
        int x = left + column.Extent.Before;
        _wires.Add(new Wire(railEnd, top, x, top));
        DrawShape(column.Shape, new Track(top, bottom, Axis: x, Upright: true));
        if (!column.IsEnd)
        {
            _dots.AddRange(new Dot(x, top), new Dot(x, bottom));
        }

        return x;
    }

    /// <inheritdoc cref="DrawShuntArm"/>
    private int DrawSeriesArm(Column column, int left, int railEnd, int top)
    {
        int right = left + column.Width;
        _wires.Add(new Wire(railEnd, top, left, top));
        DrawShape(column.Shape, new Track(left, right, Axis: top, Upright: false));
        return right;
    }

    private void DrawLink(string? label, int x, int labelX, int top, int bottom)
    {
        if (label is not null)
        {
            _dots.AddRange(new Dot(x, top, IsOpen: true), new Dot(x, bottom, IsOpen: true));
            _labels.Add(new Label(label, labelX, top + 4, "middle", IsName: true));
        }
    }

    private void DrawShape(SchematicShape shape, Track track)
    {
        switch (shape)
        {
            case PartShape part:
                DrawPart(part, track);
                break;
            case GroupShape { InSeries: true } group:
                DrawInSeries(group, track);
                break;
            case GroupShape group:
                DrawInParallel(group, track);
                break;
        }
    }

    private void DrawPart(PartShape part, Track track)
    {
        int middle = track.Start + (track.Length / 2);
        (int x, int y) = track.Point(middle, track.Axis);
        _wires.Add(track.Along(track.Start, middle - Lead));
        _wires.Add(track.Along(middle + Lead, track.End));
        _symbols.Add(new Symbol(part.Kind, x, y, Degrees: track.Upright ? 90 : 0));
        if (!track.Upright)
        {
            _labels.Add(new Label(part.Name, x, y - 33, "middle", IsName: true));
            _labels.Add(new Label(part.Value, x, y - 18, "middle", IsName: false));
        }
        else if (part.Value == "")
        {
            // Only the source has no value, and its symbol is the widest.
            _labels.Add(new Label(part.Name, x + 22, y + 4, "start", IsName: true));
        }
        else
        {
            _labels.Add(new Label(part.Name, x + 17, y - 3, "start", IsName: true));
            _labels.Add(new Label(part.Value, x + 17, y + 12, "start", IsName: false));
        }
    }

    /// <summary>The members share the spare length evenly, and the last takes what the division leaves.</summary>
    private void DrawInSeries(GroupShape group, Track track)
    {
        Extent[] extents = group.MeasureMembers(track.Upright);
        int spare = (track.Length - extents.Sum(extent => extent.Along)) / extents.Length;
        int start = track.Start;
        for (int i = 0; i < extents.Length; i++)
        {
            int end = i == extents.Length - 1 ? track.End : start + extents[i].Along + spare;
            DrawShape(group.Members[i], track with { Start = start, End = end });
            start = end;
        }
    }

    private void DrawInParallel(GroupShape group, Track track)
    {
        Extent[] extents = group.MeasureMembers(track.Upright);
        int[] axes = [.. GroupShape.Offsets(extents).Select(offset => track.Axis + offset)];
        int inset = Math.Max(Fork, (track.Length - extents.Max(extent => extent.Along)) / 2);
        Track inner = track with { Start = track.Start + inset, End = track.End - inset };
        DrawFork(track, track.Start, inner.Start, axes);
        DrawFork(track, track.End, inner.End, axes);
        foreach ((SchematicShape member, int axis) in group.Members.Zip(axes))
        {
            DrawShape(member, inner with { Axis = axis });
        }
    }

    /// <summary>Draws a stem from the track's end, and a bar across it to the axes of parallel branches.</summary>
    private void DrawFork(Track track, int end, int bar, int[] axes)
    {
        _wires.Add(track.Along(end, bar));
        _wires.Add(track.Across(bar, axes[0], axes[^1]));
        foreach (int junction in axes[1..^1].Union([track.Axis]))
        {
            (int x, int y) = track.Point(bar, junction);
            _dots.Add(new Dot(x, y));
        }
    }

    /// <summary>An arm, or if <paramref name="IsEnd"/>, the source or the load, at which the rails stop.</summary>
    private sealed record Column(SchematicShape Shape, bool IsShunt, bool IsEnd = false)
    {
        public Extent Extent => Shape.Measure(upright: IsShunt);

        public int Width => IsShunt ? Extent.Before + Extent.After : Extent.Along;
    }

    /// <summary>The stretch of a level or upright line on which a shape is drawn.</summary>
    private readonly record struct Track(int Start, int End, int Axis, bool Upright)
    {
        public int Length => End - Start;

        public (int X, int Y) Point(int along, int across) => Upright ? (across, along) : (along, across);

        public Wire Along(int from, int to) => Join(Point(from, Axis), Point(to, Axis));

        public Wire Across(int along, int from, int to) => Join(Point(along, from), Point(along, to));

        private static Wire Join((int X, int Y) from, (int X, int Y) to) => new(from.X, from.Y, to.X, to.Y);
    }
}
