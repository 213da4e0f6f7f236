using FilterGen.Numerics;

namespace FilterGen.BackEnds.Spice.Ladders;

/// <summary>
/// The room that a shape takes along its line, and on the sides of it: above and below, or left and right.
/// </summary>
internal sealed record Extent(int Along, int Before, int After);

/// <summary>What a schematic draws on one line: a part, or several shapes in series or in parallel.</summary>
internal abstract record SchematicShape
{
    /// <param name="upright">Whether its line runs down the page, as a shunt arm's does.</param>
    public abstract Extent Measure(bool upright);
}

/// <summary>One symbol, in a cell that also holds its name and its value.</summary>
internal sealed record PartShape(string Kind, string Name, string Value) : SchematicShape
{
    // A generous width for a character of the 12-pixel labels.
    private const int CharacterWidth = 8;

    private const int MinLength = 56;

    public static PartShape Of(string kind, string name, double value, string unit) =>
        new(kind, name, Quantity.WithUnit(value, unit, 4).Replace('u', '\u00b5'));

    /// <summary>The labels stand to the right of an upright symbol, and above a level one.</summary>
    public override Extent Measure(bool upright)
    {
        int textWidth = CharacterWidth * Math.Max(Name.Length, Value.Length);
        return upright
            ? new Extent(Along: MinLength, Before: 16, After: 26 + textWidth)
            : new Extent(Along: Math.Max(MinLength, textWidth + 16), Before: 50, After: 14);
    }
}

/// <summary>Several shapes in series or in parallel.</summary>
internal sealed record GroupShape(bool InSeries, ImmutableArray<SchematicShape> Members) : SchematicShape
{
    /// <summary>The room at each end of parallel branches.</summary>
    public const int Fork = 12;

    /// <summary>
    /// Groups that are joined the same way merge, so that three parts in parallel share one pair of forks.
    /// </summary>
    public static GroupShape Join(bool inSeries, SchematicShape first, SchematicShape second)
    {
        ImmutableArray<SchematicShape> MembersOf(SchematicShape shape) =>
            shape is GroupShape group && group.InSeries == inSeries ? group.Members : [shape];

        return new GroupShape(inSeries, [.. MembersOf(first), .. MembersOf(second)]);
    }

    /// <summary>
    /// Where parallel branches lie, with the middle one on the line, or the middle two on either side of it.
    /// </summary>
    public static int[] Offsets(Extent[] extents)
    {
        int[] lines = new int[extents.Length];
        for (int i = 1; i < lines.Length; i++)
        {
            lines[i] = lines[i - 1] + extents[i - 1].After + extents[i].Before;
        }

        int middle = (lines[lines.Length / 2] + lines[(lines.Length - 1) / 2]) / 2;
        return [.. lines.Select(line => line - middle)];
    }

    public Extent[] MeasureMembers(bool upright) => [.. Members.Select(member => member.Measure(upright))];

    public override Extent Measure(bool upright)
    {
        Extent[] extents = MeasureMembers(upright);
        if (InSeries)
        {
            return new Extent(
                extents.Sum(extent => extent.Along),
                extents.Max(extent => extent.Before),
                extents.Max(extent => extent.After)
            );
        }

        int[] offsets = Offsets(extents);
        return new Extent(
            extents.Max(extent => extent.Along) + (2 * Fork),
            extents[0].Before - offsets[0],
            extents[^1].After + offsets[^1]
        );
    }
}
