using FilterGen.Diagnostics;
using FilterGen.Numerics;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>Rows that make one part of a filter.</summary>
internal sealed record CoefficientBlock(BlockKind Kind, Origin Origin, List<NumberRow> Rows)
{
    /// <summary>Takes one column of a table, down to its last value.</summary>
    public static CoefficientBlock FromColumn(BlockKind kind, List<NumberRow> rows, int column)
    {
        List<NumberRow> cells = rows.ConvertAll(row => new NumberRow(
            row.Origin,
            [column < row.Width ? row.Values[column] : double.NaN]
        ));

        // The first cell is always kept, so that an empty column is reported.
        int length = Math.Max(1, cells.FindLastIndex(cell => !IsEmpty(cell)) + 1);
        cells = cells[..length];
        if (cells.Find(IsEmpty) is { } gap)
        {
            throw gap.EmptyCellError(column);
        }

        return new(kind, rows[0].Origin, cells);

        static bool IsEmpty(NumberRow cell) => double.IsNaN(cell.Values[0]);
    }

    /// <summary>Joins the blocks of a file into the one filter that they make between them.</summary>
    public static CoefficientFile Assemble(IReadOnlyList<CoefficientBlock> blocks)
    {
        Dictionary<BlockKind, CoefficientBlock> byKind = IndexByKind(blocks);
        CoefficientBlock? numerator = byKind.GetValueOrDefault(BlockKind.Numerator);
        CoefficientBlock? denominator = byKind.GetValueOrDefault(BlockKind.Denominator);
        CoefficientBlock? sections = byKind.GetValueOrDefault(BlockKind.Sections);
        CoefficientBlock? scales = byKind.GetValueOrDefault(BlockKind.Scales);
        Origin start = blocks[0].Rows[0].Origin;

        if (sections is null && scales is not null)
        {
            throw scales.Origin.Error(
                "a gain or scale value is read only with second-order sections. "
                    + "Multiply it into the numerator and remove it."
            );
        }

        Origin lastBlock = blocks[^1].Origin;
        return (numerator, denominator, sections) switch
        {
            (not null, null, null) => new TapFile(start, Warnings: [], numerator.ToVector()),
            (not null, not null, null) => new RatioFile(
                start,
                Warnings: [],
                numerator.ToVector(),
                denominator.ToVector()
            ),
            (null, null, not null) => new SectionFile(
                start,
                Warnings: [],
                [.. sections.Rows.Select(ToSection)],
                scales?.ToScales(sections.Rows.Count) ?? []
            ),
            (null, not null, null) => throw denominator.Origin.Error(
                "this is a denominator with no numerator. Add the numerator, labelled b."
            ),
            _ => throw lastBlock.Error(
                "the file holds both second-order sections and a numerator or denominator. Keep one form."
            ),
        };
    }

    private static Dictionary<BlockKind, CoefficientBlock> IndexByKind(IReadOnlyList<CoefficientBlock> blocks)
    {
        Dictionary<BlockKind, CoefficientBlock> byKind = [];
        foreach (CoefficientBlock block in blocks)
        {
            if (block.Rows.Count == 0)
            {
                throw block.Origin.Error("no values follow this label. Add them, or remove it.");
            }

            if (byKind.TryGetValue(block.Kind, out CoefficientBlock? earlier))
            {
                throw block.Origin.Error(
                    "a second set of coefficients starts here, "
                        + Invariant($"after the one on line {earlier.Origin.Line}. ")
                        + "Save one filter to a file, and a cascade as second-order sections."
                );
            }

            byKind.Add(block.Kind, block);
        }

        return byKind;
    }

    private static (Origin, ImmutableArray<double>) ToSection(NumberRow row)
    {
        if (row.Width != NumberRow.SectionWidth)
        {
            throw row.Origin.Error(
                $"this row has {Quantity.Count(row.Width, "value")}, and a section has six. "
                    + "Give b0, b1, b2, a0, a1 and a2, and put any gain under the label \"Scale Values:\"."
            );
        }

        return (row.Origin, row.RequireFilled());
    }

    /// <summary>The values of a block that is a single row or a single column.</summary>
    private ImmutableArray<double> ToVector()
    {
        if (Rows.Count > 1 && Rows.Find(row => row.Width > 1) is { } wide)
        {
            throw wide.Origin.Error(
                $"this row has {Quantity.Count(wide.Width, "value")}, where a single list is expected. "
                    + "Give one value a line, or all in one row."
            );
        }

        return [.. Rows.SelectMany(row => row.RequireFilled())];
    }

    private ImmutableArray<double> ToScales(int sectionCount)
    {
        ImmutableArray<double> scales = ToVector();
        if (scales.Length > sectionCount + 1)
        {
            throw Origin.Error(
                $"there are {Quantity.Count(scales.Length, "scale value")} for "
                    + $"{Quantity.Count(sectionCount, "section")}. "
                    + "Give at most one for each section and one for the output."
            );
        }

        return scales;
    }
}
