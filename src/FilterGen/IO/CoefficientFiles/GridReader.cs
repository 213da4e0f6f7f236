using FilterGen.Diagnostics;
using FilterGen.IO.Text;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>Reads coefficients from CSV or text, as NumPy, MATLAB and spreadsheets save them.</summary>
internal static class GridReader
{
    private const int DigitsInDouble = 16;
    private const int MaxWarnings = 10;

    public static CoefficientFile Read(Origin whole, List<SourceText> source, TableLayout? layout)
    {
        List<GridLine> lines = GridLines.Classify(source);
        if (!lines.Exists(line => line.Kind == LineKind.Numbers))
        {
            throw (lines.Find(line => line.Kind == LineKind.Text)?.Source.Origin ?? whole).Error(
                "no row of the file starts with a number. Give one tap a line, "
                    + "or a row of b0,b1,b2,a0,a1,a2 for each section, without names in front."
            );
        }

        List<Part> parts = Group(lines, new GridDialect(lines, layout));
        CoefficientNumber.RefuseBitPatterns(
            [.. parts.SelectMany(part => part.Rows).SelectMany(row => row)],
            DigitsInDouble,
            "Save them as decimals with a point, or as a .coe or .fcf file with its header."
        );
        CoefficientFile file = CoefficientBlock.Assemble(
            [.. parts.SelectMany(part => Interpret(part, parts, layout))],
            []
        );
        return file with { Warnings = [.. Doubts(lines, file).Take(MaxWarnings)] };
    }

    /// <summary>Gathers the numbers under each label, with the titles and comments above them.</summary>
    private static List<Part> Group(List<GridLine> lines, GridDialect dialect)
    {
        List<Part> parts = [];
        List<SourceText> headings = [];
        Part? open = null;
        int lastNumbers = lines.FindLastIndex(line => line.Kind == LineKind.Numbers);
        foreach ((int at, GridLine line) in lines.Index())
        {
            if (
                line.Kind == LineKind.Text
                && (open is { Rows.Count: > 0 } || at > lastNumbers || NumbersAfterName(line.Source) > 2)
            )
            {
                throw line.Source.Origin.Error(
                    $"{line.Source.Quoted} is text among the numbers. "
                        + "Correct it, remove it, or start it with # to make it a comment."
                );
            }

            if (line.Kind is LineKind.Text or LineKind.Comment)
            {
                headings.Add(line.Source);
                continue;
            }

            bool startsPart = open is null || line.Kind == LineKind.Label || line.Label != BlockKind.Unlabelled;
            if (open is null || (startsPart && (open.Rows.Count > 0 || open.Kind != line.Label)))
            {
                parts.Add(open = new(line.Label, line.Source.Origin, [], []));
            }

            if (line.Kind == LineKind.Numbers && dialect.Split(line) is [_, ..] cells)
            {
                open.Headings.AddRange(open.Rows.Count == 0 ? headings : []);
                headings.Clear();
                open.Rows.Add(cells);

                // Only a matrix goes on below a label that shares its line with numbers.
                open = line.Label is BlockKind.Unlabelled or BlockKind.Sections ? open : null;
            }
        }

        return parts;
    }

    private static List<CoefficientBlock> Interpret(Part part, List<Part> parts, TableLayout? layout)
    {
        if (part.Rows.Count == 0)
        {
            // Assemble reports the empty label.
            return [new(part.Kind, part.Origin, [])];
        }

        List<NumberRow> rows = GridIndex.WithoutMargin(
            part.Rows.ConvertAll(row => new NumberRow(
                row[0].Origin,
                [
                    .. row.Select(cell =>
                        cell.Text.Length == 0 ? double.NaN : CoefficientNumber.Parse(cell, decimalComma: true)
                    ),
                ]
            ))
        );
        int width = rows.Max(row => row.Width);
        if (part.Kind != BlockKind.Scales && GridHeader.Find(part.Headings, width) is { } header)
        {
            return header.Interpret(rows);
        }

        bool namesIndex = GridHeader.NamesIndex(part.Headings, width);
        if (part.Kind == BlockKind.Unlabelled)
        {
            layout ??=
                width == CoefficientBlock.SectionWidth && parts.Exists(other => other.Kind == BlockKind.Scales)
                    ? TableLayout.Sos
                    : null;
            return GridShape.Interpret(GridIndex.WithoutNumbering(rows, layout, namesIndex), layout);
        }

        TableLayout labelled = part.Kind == BlockKind.Sections ? TableLayout.Sos : TableLayout.Taps;
        rows = GridIndex.WithoutNumbering(rows, labelled, namesIndex);
        return layout == labelled && part.Kind is BlockKind.Sections or BlockKind.Numerator
            ? GridShape.Interpret(rows, layout)
            : [new(part.Kind, part.Origin, rows)];
    }

    /// <summary>Lines that were passed over, or read, although they may be something else.</summary>
    private static IEnumerable<string> Doubts(List<GridLine> lines, CoefficientFile file)
    {
        foreach ((LineKind kind, SourceText line, _, _) in lines)
        {
            if (kind == LineKind.Text && GridLines.ResemblesValues(line))
            {
                yield return line.Origin.Describe(
                    "",
                    $"{line.Quoted} was taken for a title. If it holds coefficients, remove its text; "
                        + "if not, start it with #."
                );
            }

            if (
                kind == LineKind.Comment
                && file is SectionFile { Scales.IsEmpty: true }
                && GridLines.Labelled(line) is { Kind: LineKind.Numbers, Label: BlockKind.Scales }
            )
            {
                yield return line.Origin.Describe(
                    "",
                    $"{line.Quoted} is a comment, so it was not applied. "
                        + "If the sections lack this gain, remove the comment marker."
                );
            }
        }

        if (
            lines is [{ Source.Text: "0" }, ..]
            && file is TapFile { Taps: [0, _, _, .., not 0] taps }
            && GridShape.IsMirrored(taps[1..])
        )
        {
            yield return file.Origin.Describe(
                "",
                "the 0 was read as a tap, but the taps are symmetric without it. "
                    + "If it is the header that pandas writes, remove it."
            );
        }
    }

    /// <summary>How many numbers follow the first word, if nothing else does.</summary>
    private static int NumbersAfterName(SourceText line) =>
        GridDialect
            .Separators.Select(separator =>
                Cells.Split(line.Text.Replace('=', separator), separator).FindAll(cell => cell.Length > 0)
            )
            .Max(cells => cells.Skip(1).All(CoefficientNumber.IsNumber) ? cells.Count - 1 : 0);

    private sealed record Part(BlockKind Kind, Origin Origin, List<SourceText> Headings, List<SourceText[]> Rows);
}
