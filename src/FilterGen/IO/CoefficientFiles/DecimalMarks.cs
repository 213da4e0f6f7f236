using System.Text.RegularExpressions;
using FilterGen.Diagnostics;
using FilterGen.IO.Text;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>
/// Tells whether a table's commas and points mark decimals, mark thousands or separate values. Where that cannot be
/// told, the table is refused.
/// </summary>
internal static partial class DecimalMarks
{
    private const string PointRemedy = "Save the file with decimal points and no marks for thousands.";

    /// <summary>Whether the text is one number, if any comma in it is taken for a decimal mark.</summary>
    public static bool MayBeOneNumber(string text) => NumberWithDecimalComma().IsMatch(text);

    /// <summary>Decides whether rows such as "0,25" each hold one number or two.</summary>
    public static bool AreOneColumnWithDecimalCommas(List<GridLine> lines, SourceText[] rows, TableLayout? layout)
    {
        if (!rows.All(row => MayBeOneNumber(row.Text)))
        {
            return false;
        }

        // No program writes a value of its own as "05".
        string[][] splitRows = [.. rows.Select(row => row.Text.Trim().Split(','))];
        if (splitRows.Any(cells => cells is [_, ['0', >= '0' and <= '9', ..]]))
        {
            return true;
        }

        GridLine? heading = lines.TakeWhile(line => line.Kind != LineKind.Numbers).LastOrDefault();
        if (layout == TableLayout.Ba || (heading is not null && TwoNames().IsMatch(heading.Source.Text)))
        {
            return false;
        }

        bool mayBeIndexed = rows.Length > 1 && GridIndex.CountsUp([.. rows.Select(ParseBeforeComma)]);
        bool isOneList = layout == TableLayout.Taps || LooksLikeOneList(lines, splitRows, heading);
        bool hasNegativeZero = splitRows.Any(cells => cells is ["-0", _]);
        if (hasNegativeZero || (isOneList && !mayBeIndexed))
        {
            return true;
        }

        throw OneColumnOrTwoError(rows.First(row => row.Text.Contains(',')), mayBeIndexed);
    }

    /// <summary>Refuses rows such as "0,25, 0,5" and "-0,0125,0,5", in which some commas seem to be decimal.</summary>
    public static void RefuseCommasOfBothKinds(SourceText row)
    {
        if (
            !row.Text.AsSpan().ContainsAny('.', '"')
            && CommaBetweenDigits().IsMatch(row.Text)
            && EvidenceOfDecimalComma().IsMatch(row.Text)
        )
        {
            throw row.Origin.Error($"in {row.Quoted} the commas could mark decimals or separate values. {PointRemedy}");
        }
    }

    /// <summary>Refuses cells that mix commas with points, or whose marks could all be for thousands.</summary>
    public static void RefuseAmbiguousMarks(List<SourceText> cells, char separator)
    {
        List<SourceText> withCommas = NumbersMarkedWith(',', cells);
        List<SourceText> withPoints = NumbersMarkedWith('.', cells);
        if (withCommas is [var comma, ..] && withPoints is [var point, ..])
        {
            throw comma.Origin.Error(
                Invariant($"{comma.Quoted} has a comma, but {point.Quoted} on line {point.Origin.Line} has ")
                    + $"a decimal point. {PointRemedy}"
            );
        }

        // Semicolons come from the countries where a point may mark thousands.
        List<SourceText> suspects = separator == ';' && withCommas.Count == 0 ? withPoints : withCommas;
        if (suspects is [var example, ..] && suspects.TrueForAll(cell => Thousands().IsMatch(cell.Text)))
        {
            throw example.Origin.Error(
                $"the mark in {example.Quoted} could be for thousands or decimals. "
                    + "Save the file with commas between cells, decimal points and no marks for thousands."
            );
        }
    }

    private static double ParseBeforeComma(SourceText row) =>
        CoefficientNumber.Parse(row.With(row.Text.Trim().Split(',')[0]));

    private static bool LooksLikeOneList(List<GridLine> lines, string[][] splitRows, GridLine? heading)
    {
        bool isOneBlock = lines.All(line => line.Label == BlockKind.Unlabelled || line == heading);
        bool hasRowWithoutComma = splitRows.Any(cells => cells.Length == 1);
        bool isHeadedAsTaps = heading is not null && ColumnNames.IsTaps(heading.Source.Text);
        return isOneBlock && splitRows.Length > 1 && (hasRowWithoutComma || isHeadedAsTaps);
    }

    private static InvalidInputException OneColumnOrTwoError(SourceText example, bool mayBeIndexed)
    {
        string remedy = mayBeIndexed
            ? "Add a header that names the columns, such as n,h, or save the file with decimal points."
            : $"Set {TableLayout.Taps.AsSetting()} for the first or {TableLayout.Ba.AsSetting()} for the second, "
                + "or add a header: h, or b,a.";
        return example.Origin.Error(
            $"{example.Quoted} could be one number with a decimal comma, or two columns. {remedy}"
        );
    }

    private static List<SourceText> NumbersMarkedWith(char mark, List<SourceText> cells) =>
        cells.FindAll(cell => cell.Text.Contains(mark) && CoefficientNumber.IsNumber(cell.Text));

    /// <summary>A number with no point, such as "3", "0,25" or "-1,5e-3".</summary>
    [GeneratedRegex(@"^(?>\s*)[+-]?[0-9]{1,300}(,(?>[0-9]+))?([eE][+-]?[0-9]{1,2})?(?>\s*)$")]
    private static partial Regex NumberWithDecimalComma();

    /// <summary>A number such as "1,250" or "12.500".</summary>
    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}[,.][0-9]{3}$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"[0-9],[0-9]")]
    private static partial Regex CommaBetweenDigits();

    /// <summary>A leading zero after a comma, or a value after a space that has a comma inside it.</summary>
    [GeneratedRegex(@",0[0-9]|[0-9],?(?> +)[+-]?(?>[0-9]+),[0-9]")]
    private static partial Regex EvidenceOfDecimalComma();

    /// <summary>A header of two columns, such as "b,a" or ",h".</summary>
    [GeneratedRegex(@"^(?>\s*)(?>[^\s,;]*),(?>\s*)(?>[^\s,;]+)(?>\s*)$")]
    private static partial Regex TwoNames();
}
