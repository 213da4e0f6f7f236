using FilterGen.Diagnostics;
using FilterGen.IO.Text;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>
/// Reads coefficients from CSV or text, as NumPy, MATLAB and spreadsheets save them. What the numbers are is told by a
/// header (<see cref="GridHeader"/>), else by a label, else by the user's layout or the table's shape
/// (<see cref="GridShape"/>).
/// </summary>
internal static class GridReader
{
    private const int HexDigitsInDouble = 16;

    // A word and more numbers than this is a row of coefficients with a name in front, and not a title.
    private const int MaxNumbersInTitle = 2;

    public static CoefficientFile Read(Origin wholeFile, List<SourceText> source, TableLayout? layout)
    {
        List<GridLine> lines = GridLines.Classify(source);
        RequireNumbers(wholeFile, lines);

        GridDialect dialect = GridDialect.Detect(lines, layout);
        List<TextBlock> blocks = SplitIntoBlocks(lines, dialect);
        CoefficientNumber.RefuseBitPatterns(
            [.. blocks.SelectMany(block => block.Cells)],
            HexDigitsInDouble,
            "Save them as decimals with a point, or as a .coe or .fcf file with its header."
        );

        bool hasScales = blocks.Exists(block => block.Kind == BlockKind.Scales);
        CoefficientFile file = CoefficientBlock.Assemble([
            .. blocks.SelectMany(block => Interpret(block, layout, hasScales)),
        ]);
        return file with { Warnings = GridWarnings.Find(lines, file) };
    }

    private static void RequireNumbers(Origin wholeFile, List<GridLine> lines)
    {
        if (!lines.Exists(line => line.Kind == LineKind.Numbers))
        {
            Origin origin = lines.Find(line => line.Kind == LineKind.Text)?.Source.Origin ?? wholeFile;
            throw origin.Error(
                "no row of the file starts with a number. Give one tap a line, "
                    + "or a row of b0,b1,b2,a0,a1,a2 for each section, without names in front."
            );
        }
    }

    /// <summary>Gathers the numbers under each label, with the titles and comments above them.</summary>
    private static List<TextBlock> SplitIntoBlocks(List<GridLine> lines, GridDialect dialect)
    {
        List<TextBlock> blocks = [];
        List<SourceText> headings = [];
        TextBlock? open = null;
        int lastNumbers = lines.FindLastIndex(line => line.Kind == LineKind.Numbers);
        foreach ((int index, GridLine line) in lines.Index())
        {
            if (line.Kind == LineKind.Text)
            {
                RequireTitle(line.Source, followsNumbers: open is { Rows.Count: > 0 } || index > lastNumbers);
            }

            if (line.Kind is LineKind.Text or LineKind.Comment)
            {
                headings.Add(line.Source);
                continue;
            }

            if (open is null || StartsNewBlock(line, open))
            {
                open = new TextBlock(line.Label, line.Source.Origin);
                blocks.Add(open);
            }

            SourceText[] cells = line.Kind == LineKind.Numbers ? dialect.Split(line) : [];
            if (cells.Length == 0)
            {
                continue;
            }

            if (open.Rows.Count == 0)
            {
                open.Headings.AddRange(headings);
            }

            headings.Clear();
            open.Rows.Add(cells);

            // Only a matrix goes on below a label that shares its line with numbers.
            if (line.Label is not (BlockKind.Unlabelled or BlockKind.Sections))
            {
                open = null;
            }
        }

        return blocks;
    }

    /// <summary>A label starts a block, unless it repeats the label of a block that is still empty.</summary>
    private static bool StartsNewBlock(GridLine line, TextBlock open)
    {
        bool hasLabel = line.Kind == LineKind.Label || line.Label != BlockKind.Unlabelled;
        return hasLabel && (open.Rows.Count > 0 || open.Kind != line.Label);
    }

    private static void RequireTitle(SourceText line, bool followsNumbers)
    {
        if (followsNumbers || CountNumbersAfterName(line) > MaxNumbersInTitle)
        {
            throw line.Origin.Error(
                $"{line.Quoted} is text among the numbers. "
                    + "Correct it, remove it, or start it with # to make it a comment."
            );
        }
    }

    /// <summary>How many numbers follow the first word, if nothing else does, with any separator.</summary>
    private static int CountNumbersAfterName(SourceText line)
    {
        return GridDialect.Separators.Max(CountWith);

        int CountWith(char separator)
        {
            List<string> cells = Cells.Split(line.Text.Replace('=', separator), separator);
            cells.RemoveAll(cell => cell.Length == 0);
            return cells.Skip(1).All(CoefficientNumber.IsNumber) ? cells.Count - 1 : 0;
        }
    }

    /// <summary>Finds the parts of a filter that a block holds.</summary>
    private static List<CoefficientBlock> Interpret(TextBlock block, TableLayout? layout, bool fileHasScales)
    {
        if (block.Rows.Count == 0)
        {
            // CoefficientBlock.Assemble reports the empty label.
            return [new(block.Kind, block.Origin, [])];
        }

        List<NumberRow> rows = GridIndex.WithoutMargin(block.ParseRows(ParseCell));
        int width = rows.Max(row => row.Width);
        if (block.Kind != BlockKind.Scales && GridHeader.Find(block.Headings, width) is { } header)
        {
            return header.Interpret(rows);
        }

        bool isIndexNamed = GridHeader.NamesIndexColumn(block.Headings, width);
        if (block.Kind != BlockKind.Unlabelled)
        {
            return InterpretLabelled(block, rows, layout, isIndexNamed);
        }

        // Scale values go only with sections.
        if (fileHasScales && width == NumberRow.SectionWidth)
        {
            layout ??= TableLayout.Sos;
        }

        return GridShape.Interpret(GridIndex.WithoutNumbering(rows, layout, isIndexNamed), layout);
    }

    private static List<CoefficientBlock> InterpretLabelled(
        TextBlock block,
        List<NumberRow> rows,
        TableLayout? layout,
        bool isIndexNamed
    )
    {
        TableLayout labelledLayout = block.Kind == BlockKind.Sections ? TableLayout.Sos : TableLayout.Taps;
        rows = GridIndex.WithoutNumbering(rows, labelledLayout, isIndexNamed);

        // A layout that agrees with the label also allows wrapped taps, and sections without a0.
        if (layout == labelledLayout && block.Kind is (BlockKind.Sections or BlockKind.Numerator))
        {
            return GridShape.Interpret(rows, layout);
        }

        return [new(block.Kind, block.Origin, rows)];
    }

    private static double ParseCell(SourceText cell) =>
        cell.Text.Length == 0 ? double.NaN : CoefficientNumber.Parse(cell, decimalComma: true);
}
