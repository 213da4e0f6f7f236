using FilterGen.Diagnostics;
using FilterGen.IO.Text;
using FilterGen.Numerics;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>A row that names a table's columns, and so settles what they hold.</summary>
/// <param name="Origin">The header's line.</param>
/// <param name="Names">The name of each column, normalised by <see cref="ColumnNames.Normalise"/>.</param>
internal sealed record GridHeader(Origin Origin, ImmutableArray<string> Names)
{
    private const string NameSeparators = GridDialect.Separators + "|";

    // In a table no wider than this, a header counts however many of its names are unknown.
    private const int MaxNarrowWidth = 3;

    private static readonly string[] SectionNames = ["b0", "b1", "b2", "a0", "a1", "a2"];
    private static readonly string[] SectionNamesFromOne = ["b1", "b2", "b3", "a1", "a2", "a3"];

    private int CoefficientNameCount => Names.Count(ColumnNames.IsCoefficient);

    private bool NamesRatio => ColumnOf(BlockKind.Numerator) >= 0 && ColumnOf(BlockKind.Denominator) >= 0;

    /// <summary>In a header such as n,h, the column that numbers the taps.</summary>
    private int? TapIndexColumn =>
        Names switch
        {
            [var first, var second] when ColumnNames.IsIndex(first) && ColumnNames.IsTaps(second) => 0,
            [var first, var second] when ColumnNames.IsTaps(first) && ColumnNames.IsIndex(second) => 1,
            _ => null,
        };

    private bool NamesCoefficients => CoefficientNameCount > 1 || NamesRatio || TapIndexColumn is not null;

    private bool HasOnlyKnownNames => TapIndexColumn is not null || Names.All(ColumnNames.IsKnown);

    /// <summary>Finds the nearest line above the numbers that names coefficients.</summary>
    public static GridHeader? Find(List<SourceText> headings, int width)
    {
        GridHeader[] headers = [.. Candidates(headings).Where(header => header.NamesCoefficients)];

        // A header with a stray name still counts, so that it is reported rather than passed over as a title.
        return Array.Find(headers, header => header.HasOnlyKnownNames)
            ?? Array.Find(headers, header => header.MostlyFits(width));
    }

    /// <summary>Whether the line just above the numbers calls the first column an index.</summary>
    public static bool NamesIndexColumn(List<SourceText> headings, int width) =>
        width > 1
        && Candidates(headings.TakeLast(1))
            .Any(header => header.Names.Length == width && ColumnNames.IsIndex(header.Names[0]));

    /// <summary>Finds the parts of a filter that the rows under this header hold.</summary>
    public List<CoefficientBlock> Interpret(List<NumberRow> rows)
    {
        bool hasUnnamedColumn = rows.Max(row => row.Width) == Names.Length + 1;
        if (hasUnnamedColumn && GridIndex.FirstColumnCountsUp(rows))
        {
            return Interpret(GridIndex.WithoutFirstColumn(rows));
        }

        if (TapIndexColumn is null && ColumnNames.IsIndex(Names[0]) && GridIndex.FirstColumnCountsUp(rows))
        {
            GridHeader withoutIndex = this with { Names = Names[1..] };
            return withoutIndex.Interpret(GridIndex.WithoutFirstColumn(rows));
        }

        // A numerator and a denominator may differ in length.
        bool isRatio = Names.Length == 2 && NamesRatio;
        RefuseRagged(rows, allowShortRows: isRatio);
        if (isRatio)
        {
            return [.. Names.Select((name, i) => CoefficientBlock.FromColumn(BlockLabel.KindOf(name), rows, i))];
        }

        foreach (NumberRow row in rows)
        {
            row.RequireFilled();
        }

        if (TapIndexColumn is { } indexColumn)
        {
            return [ReadNumberedTaps(rows, indexColumn)];
        }

        if (rows.Count == 1 && NamesTapsInOrder())
        {
            return [new(BlockKind.Numerator, Origin, rows)];
        }

        return ReadSections(rows);
    }

    /// <summary>
    /// Every way to read the headings as a header, from the last line up. A header need not use the separator that the
    /// numbers use, and may follow words such as "Columns:".
    /// </summary>
    private static IEnumerable<GridHeader> Candidates(IEnumerable<SourceText> headings) =>
        from heading in headings.Reverse()
        let afterIntroduction = heading.Text[(heading.Text.LastIndexOfAny([':', '=']) + 1)..]
        from text in new[] { heading.Text, afterIntroduction }.Distinct()
        from separator in NameSeparators
        let names = Cells.Split(text, separator).SkipWhile(name => name.Length == 0)
        select new GridHeader(heading.Origin, [.. names.Select(ColumnNames.Normalise)]);

    /// <summary>Whether there is a name for each column, and at least half are those of coefficients.</summary>
    private bool MostlyFits(int width) =>
        Names.Length == width && (CoefficientNameCount * 2 >= width || width <= MaxNarrowWidth);

    /// <summary>The first column whose name is a label of this kind, or -1.</summary>
    private int ColumnOf(BlockKind kind) => Names.Select(BlockLabel.KindOf).ToList().IndexOf(kind);

    /// <summary>Whether the names are b0, b1, b2 and so on, with b or h, and from 0 or 1.</summary>
    private bool NamesTapsInOrder()
    {
        if (Names[0] is not [('b' or 'h') and var letter, ('0' or '1') and var digit])
        {
            return false;
        }

        IEnumerable<int> numbers = Enumerable.Range(digit - '0', Names.Length);
        return Names.SequenceEqual(numbers.Select(number => Invariant($"{letter}{number}")));
    }

    private void RefuseRagged(List<NumberRow> rows, bool allowShortRows)
    {
        NumberRow? ragged = rows.Find(row => allowShortRows ? row.Width > Names.Length : row.Width != Names.Length);
        if (ragged is not null)
        {
            throw ragged.Origin.Error(
                $"this row has {Quantity.Count(ragged.Width, "value")}, "
                    + Invariant($"but the header on line {Origin.Line} names {Names.Length}. ")
                    + "Give a value for each name."
            );
        }
    }

    /// <summary>The numbers may start below zero, as they do for taps counted from the centre.</summary>
    private CoefficientBlock ReadNumberedTaps(List<NumberRow> rows, int indexColumn)
    {
        double firstNumber = Math.Round(rows[0].Values[indexColumn]);
        foreach ((int i, NumberRow row) in rows.Index())
        {
            if (row.Values[indexColumn] != firstNumber + i)
            {
                throw row.Origin.Error(
                    $"the column {UserText.Quote(Names[indexColumn])} should count up in ones, and here it does not. "
                        + "List every tap in order, or remove that column."
                );
            }
        }

        int tapColumn = 1 - indexColumn;
        return CoefficientBlock.FromColumn(BlockKind.Numerator, rows, tapColumn);
    }

    /// <summary>The columns may stand in any order, may lack a0, and may include one of gains.</summary>
    private List<CoefficientBlock> ReadSections(List<NumberRow> rows)
    {
        bool countsFromOne = Names.Contains("a3") && !Names.Contains("b0");
        string[] wanted = countsFromOne ? SectionNamesFromOne : SectionNames;
        int[] columns = [.. wanted.Select(name => Names.IndexOf(name))];
        int gainColumn = ColumnOf(BlockKind.Scales);
        RefuseOtherColumns([.. columns, gainColumn]);
        RefuseMissingColumns(wanted);

        // Only a0 can be missing by now, and it is then 1.
        List<NumberRow> orderedRows = rows.ConvertAll(row => new NumberRow(
            row.Origin,
            [.. columns.Select(column => column < 0 ? 1 : row.Values[column])]
        ));
        var sections = new CoefficientBlock(BlockKind.Sections, Origin, orderedRows);
        if (gainColumn < 0)
        {
            return [sections];
        }

        return [sections, CoefficientBlock.FromColumn(BlockKind.Scales, rows, gainColumn)];
    }

    private void RefuseOtherColumns(int[] usedColumns)
    {
        foreach ((int column, string name) in Names.Index())
        {
            if (!usedColumns.Contains(column))
            {
                throw ColumnError($"the column {UserText.Quote(name)} is unknown or repeated");
            }
        }
    }

    private void RefuseMissingColumns(string[] wanted)
    {
        if (Array.Find(wanted, name => name != "a0" && !Names.Contains(name)) is { } missing)
        {
            throw ColumnError($"the column {missing} is missing");
        }
    }

    private InvalidInputException ColumnError(string fault) =>
        Origin.Error(
            $"{fault}. Head the columns b0,b1,b2,a0,a1,a2 for sections, with b for the numerator, "
                + "or b,a for a whole numerator and denominator."
        );
}
