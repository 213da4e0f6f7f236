using System.Text.RegularExpressions;
using FilterGen.Diagnostics;
using FilterGen.IO.Text;
using FilterGen.Numerics;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>A row that names a table's columns, and so settles what they hold.</summary>
internal sealed partial record GridHeader(Origin Origin, ImmutableArray<string> Names)
{
    private static readonly string[] SectionNames = ["b0", "b1", "b2", "a0", "a1", "a2"];
    private static readonly string[] SectionNamesFromOne = ["b1", "b2", "b3", "a1", "a2", "a3"];

    private int Terms => Names.Count(Term().IsMatch);

    private bool NamesRatio => Has(BlockKind.Numerator) && Has(BlockKind.Denominator);

    /// <summary>In a header such as n,h, the column that numbers the taps; otherwise -1.</summary>
    private int IndexOfTaps =>
        Names is not [var first, var second] ? -1
        : IndexName().IsMatch(first) && IsNameOfTaps(second) ? 0
        : IsNameOfTaps(first) && IndexName().IsMatch(second) ? 1
        : -1;

    public static bool IsNameOfTaps(string text) => NameOfTaps().IsMatch(Plain(text));

    /// <summary>The nearest line above the numbers that names coefficients.</summary>
    public static GridHeader? Find(List<SourceText> headings, int width)
    {
        GridHeader[] naming =
        [
            .. Candidates(headings).Where(header => header.Terms > 1 || header.NamesRatio || header.IndexOfTaps >= 0),
        ];

        // One with a stray name still counts, so that it is reported rather than passed over as a title.
        return Array.Find(naming, header =>
            header.IndexOfTaps >= 0
            || header.Names.All(name =>
                Term().IsMatch(name)
                || IndexName().IsMatch(name)
                || CoefficientBlock.KindOf(name) != BlockKind.Unlabelled
            )
        ) ?? Array.Find(naming, header => header.Names.Length == width && (header.Terms * 2 >= width || width <= 3));
    }

    public static bool NamesIndex(List<SourceText> headings, int width) =>
        Candidates(headings.TakeLast(1))
            .Any(header => header.Names.Length == width && width > 1 && IndexName().IsMatch(header.Names[0]));

    public List<CoefficientBlock> Interpret(List<NumberRow> rows)
    {
        int width = rows.Max(row => row.Width);
        if (width == Names.Length + 1 && GridIndex.FirstColumnCountsUp(rows))
        {
            return Interpret(GridIndex.WithoutFirstColumn(rows));
        }

        if (IndexOfTaps < 0 && IndexName().IsMatch(Names[0]) && GridIndex.FirstColumnCountsUp(rows))
        {
            return (this with { Names = Names[1..] }).Interpret(GridIndex.WithoutFirstColumn(rows));
        }

        // A numerator and a denominator may differ in length.
        bool isRatio = Names.Length == 2 && NamesRatio;
        if (rows.Find(row => row.Width > Names.Length || (row.Width < Names.Length && !isRatio)) is { } ragged)
        {
            throw ragged.Origin.Error(
                Invariant($"this row has {Quantity.Count(ragged.Width, "value")}, ")
                    + Invariant($"but the header on line {Origin.Line} names {Names.Length}. ")
                    + "Give a value for each name."
            );
        }

        if (isRatio)
        {
            return [.. Names.Select((name, column) => Column(rows, column, CoefficientBlock.KindOf(name)))];
        }

        rows.ForEach(row => row.Filled());
        return IndexOfTaps >= 0 ? [NumberedTaps(rows)]
            : rows.Count == 1 && NamesTaps() ? [new(BlockKind.Numerator, Origin, rows)]
            : Sections(rows);
    }

    /// <summary>A column, down to its last value.</summary>
    public static CoefficientBlock Column(List<NumberRow> rows, int column, BlockKind kind)
    {
        List<NumberRow> cells = rows.ConvertAll(row => new NumberRow(
            row.Origin,
            [column < row.Width ? row.Values[column] : double.NaN]
        ));
        cells = cells[..Math.Max(1, cells.FindLastIndex(cell => !double.IsNaN(cell.Values[0])) + 1)];
        return cells.Find(cell => double.IsNaN(cell.Values[0])) is { } gap
            ? throw gap.EmptyCell(column)
            : new(kind, rows[0].Origin, cells);
    }

    /// <summary>
    /// A header need not use the separator that the numbers use, and may follow words such as "Columns:".
    /// </summary>
    private static IEnumerable<GridHeader> Candidates(IEnumerable<SourceText> headings) =>
        from heading in headings.Reverse()
        from text in new[] { heading.Text, heading.Text[(heading.Text.LastIndexOfAny([':', '=']) + 1)..] }.Distinct()
        from separator in GridDialect.Separators + '|'
        select new GridHeader(
            heading.Origin,
            [.. Cells.Split(text, separator).SkipWhile(name => name.Length == 0).Select(Plain)]
        );

    private static string Plain(string name) => Decoration().Replace(name, "").ToLowerInvariant();

    [GeneratedRegex(@"^(b|hn?|taps?|num|numerator|values?|[ck]oef[a-z]{0,10})$")]
    private static partial Regex NameOfTaps();

    [GeneratedRegex(@"^[abh][0-9]{1,5}$")]
    private static partial Regex Term();

    [GeneratedRegex(
        @"^(|#|[ikn]|idx|index|no|nr|number|row|tap|tapno|tapnumber|tapindex|sample|section|stage|biquad|unnamed0)$"
    )]
    private static partial Regex IndexName();

    [GeneratedRegex(@"[\s_()\[\]:.']")]
    private static partial Regex Decoration();

    private bool Has(BlockKind kind) => Names.Any(name => CoefficientBlock.KindOf(name) == kind);

    private bool NamesTaps() =>
        Names[0] is [('b' or 'h') and var letter, ('0' or '1') and var first]
        && Names.SequenceEqual(Names.Select((_, i) => Invariant($"{letter}{first - '0' + i}")));

    /// <summary>The numbers may start below zero, as they do for taps counted from the centre.</summary>
    private CoefficientBlock NumberedTaps(List<NumberRow> rows)
    {
        int index = IndexOfTaps;
        return
            rows.Where((row, i) => row.Values[index] != Math.Round(rows[0].Values[index]) + i).FirstOrDefault()
                is { } stray
            ? throw stray.Origin.Error(
                $"the column {UserText.Quote(Names[index])} should count up in ones, and here it does not. "
                    + "List every tap in order, or remove that column."
            )
            : Column(rows, 1 - index, BlockKind.Numerator);
    }

    private List<CoefficientBlock> Sections(List<NumberRow> rows)
    {
        string[] wanted = Names.Contains("b0") || !Names.Contains("a3") ? SectionNames : SectionNamesFromOne;
        int[] columns = [.. wanted.Select(name => Names.IndexOf(name))];
        int gain = Names.Select(CoefficientBlock.KindOf).ToList().IndexOf(BlockKind.Scales);
        string? fault = Names
            .Where((_, column) => column != gain && !columns.Contains(column))
            .Select(name => $"the column {UserText.Quote(name)} is unknown or repeated")
            .Concat(
                wanted
                    .Where(name => name != "a0" && !Names.Contains(name))
                    .Select(name => $"the column {name} is missing")
            )
            .FirstOrDefault();
        if (fault is not null)
        {
            throw Origin.Error(
                $"{fault}. Head the columns b0,b1,b2,a0,a1,a2 for sections, with b for the numerator, "
                    + "or b,a for a whole numerator and denominator."
            );
        }

        var sections = new CoefficientBlock(
            BlockKind.Sections,
            Origin,
            rows.ConvertAll(row => new NumberRow(
                row.Origin,
                [.. columns.Select(column => column < 0 ? 1 : row.Values[column])]
            ))
        );
        return gain < 0 ? [sections] : [sections, Column(rows, gain, BlockKind.Scales)];
    }
}
