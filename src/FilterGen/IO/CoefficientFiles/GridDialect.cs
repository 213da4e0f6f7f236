using System.Text.RegularExpressions;
using FilterGen.Diagnostics;
using FilterGen.IO.Text;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>Works out what separates a table's cells and what marks its decimals.</summary>
internal sealed partial class GridDialect
{
    public const string Separators = ";\t, ";

    private const string PointRemedy = "Save the file with decimal points and no marks for thousands.";

    private readonly char _separator;

    public GridDialect(List<GridLine> lines, TableLayout? layout)
    {
        SourceText[] rows =
        [
            .. lines.Where(line => line is { Kind: LineKind.Numbers, Cells: null }).Select(line => line.Source),
        ];
        char? declared =
            lines is [var first, ..] && Declaration().Match(first.Source.Text) is { Success: true } match
                ? match.Groups[1].Value[0]
                : null;
        _separator = declared
            ?? Separators
                .Where(separator => rows.Any(row => row.Text.Trim().Contains(separator)))
                .OrderBy(separator => rows.Count(row => !Split(row, separator).All(IsOneWord)))
                .FirstOrDefault(' ');
        if (
            _separator == ','
            && declared is null
            && rows.All(row => LoneDecimal().IsMatch(row.Text))
            && CommasAreDecimal(lines, rows, layout)
        )
        {
            _separator = ' ';
        }

        if (_separator == ',')
        {
            Array.ForEach(rows, RefuseCommasOfBothKinds);
        }

        RefuseDoubtfulMarks([.. rows.SelectMany(row => Split(row, _separator).Select(row.With))]);
    }

    /// <summary>In "0,25, 0,5" and "-0,0125,0,5" some of the commas seem to be decimal.</summary>
    public static void RefuseCommasOfBothKinds(SourceText row)
    {
        if (
            !row.Text.AsSpan().ContainsAny('.', '"')
            && TightComma().IsMatch(row.Text)
            && SignOfDecimalComma().IsMatch(row.Text)
        )
        {
            throw row.Origin.Error($"in {row.Quoted} the commas could mark decimals or separate values. {PointRemedy}");
        }
    }

    public SourceText[] Split(GridLine line) =>
        line.Cells ?? [.. Split(line.Source, _separator).Select(line.Source.With)];

    private static List<string> Split(SourceText row, char separator) =>
        Cells.Split(separator == ';' ? row.Text : row.Text.TrimEnd(';', ' ', '\t'), separator);

    private static bool IsOneWord(string cell) =>
        !cell.AsSpan().ContainsAny(" \t;\"") && (!cell.Contains(',') || LoneDecimal().IsMatch(cell));

    /// <summary>"0,25" alone on a line is either one number or two.</summary>
    private static bool CommasAreDecimal(List<GridLine> lines, SourceText[] rows, TableLayout? layout)
    {
        string[][] parts = [.. rows.Select(row => row.Text.Trim().Split(','))];
        GridLine? heading = lines.TakeWhile(line => line.Kind != LineKind.Numbers).LastOrDefault();
        if (parts.Any(part => part is [_, ['0', >= '0' and <= '9', ..]]))
        {
            return true;
        }

        if (layout == TableLayout.Ba || (heading is not null && TwoNames().IsMatch(heading.Source.Text)))
        {
            return false;
        }

        bool mayBeIndexed =
            rows.Length > 1
            && GridIndex.CountsUp([.. rows.Select((row, i) => CoefficientNumber.Parse(row.With(parts[i][0])))]);
        bool isOneList =
            layout == TableLayout.Taps
            || (
                lines.All(line => line.Label == BlockKind.Unlabelled || line == heading)
                && rows.Length > 1
                && (
                    parts.Any(part => part.Length == 1)
                    || (heading is not null && GridHeader.IsNameOfTaps(heading.Source.Text))
                )
            );
        if (parts.Any(part => part is ["-0", _]) || (isOneList && !mayBeIndexed))
        {
            return true;
        }

        SourceText example = rows.First(row => row.Text.Contains(','));
        throw example.Origin.Error(
            $"{example.Quoted} could be one number with a decimal comma, or two columns. "
                + (
                    mayBeIndexed
                        ? "Add a header that names the columns, such as n,h, or save the file with decimal points."
                        : $"Set {GridShape.Key(TableLayout.Taps)} for the first or "
                            + $"{GridShape.Key(TableLayout.Ba)} for the second, or add a header: h, or b,a."
                )
        );
    }

    private void RefuseDoubtfulMarks(List<SourceText> cells)
    {
        List<SourceText> commas = cells.FindAll(cell =>
            cell.Text.Contains(',') && CoefficientNumber.IsNumber(cell.Text)
        );
        List<SourceText> points = cells.FindAll(cell =>
            cell.Text.Contains('.') && CoefficientNumber.IsNumber(cell.Text)
        );
        if (commas is [var comma, ..] && points is [var point, ..])
        {
            throw comma.Origin.Error(
                Invariant($"{comma.Quoted} has a comma, but {point.Quoted} on line {point.Origin.Line} has ")
                    + Invariant($"a decimal point. {PointRemedy}")
            );
        }

        // Semicolons come from the countries where a point may mark thousands.
        List<SourceText> marked = commas.Count > 0 || _separator != ';' ? commas : points;
        if (marked is [var example, ..] && marked.TrueForAll(cell => Thousands().IsMatch(cell.Text)))
        {
            throw example.Origin.Error(
                $"the mark in {example.Quoted} could be for thousands or decimals. "
                    + "Save the file with commas between cells, decimal points and no marks for thousands."
            );
        }
    }

    [GeneratedRegex(@"^""?sep=([;,|\t])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^(?>\s*)[+-]?[0-9]{1,300}(,(?>[0-9]+))?([eE][+-]?[0-9]{1,2})?(?>\s*)$")]
    private static partial Regex LoneDecimal();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}[,.][0-9]{3}$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"[0-9],[0-9]")]
    private static partial Regex TightComma();

    [GeneratedRegex(@",0[0-9]|[0-9],?(?> +)[+-]?(?>[0-9]+),[0-9]")]
    private static partial Regex SignOfDecimalComma();

    [GeneratedRegex(@"^(?>\s*)(?>[^\s,;]*),(?>\s*)(?>[^\s,;]+)(?>\s*)$")]
    private static partial Regex TwoNames();
}
