namespace FilterGen.IO.CoefficientFiles;

/// <summary>Takes away what only numbers a table's rows and columns, where it cannot be coefficients.</summary>
internal static class GridIndex
{
    public static bool CountsUp(IReadOnlyList<double> values) =>
        values is [0 or 1, ..] && values.Select((value, i) => value == values[0] + i).All(matches => matches);

    public static bool FirstColumnCountsUp(List<NumberRow> rows) =>
        rows.TrueForAll(row => row.Width > 1) && CountsUp([.. rows.Select(row => row.Values[0])]);

    public static List<NumberRow> WithoutFirstColumn(List<NumberRow> rows) =>
        rows.ConvertAll(row => row.WithoutFirst(1));

    /// <summary>A sheet's table need not start in column A.</summary>
    public static List<NumberRow> WithoutMargin(List<NumberRow> rows)
    {
        int margin = rows.Min(row => row.Values.TakeWhile(double.IsNaN).Count());
        return rows.ConvertAll(row => row.WithoutFirst(margin));
    }

    /// <summary>For a table with no header that names its coefficients.</summary>
    /// <param name="rows">The table.</param>
    /// <param name="layout">What the user or a label says that it holds.</param>
    /// <param name="isNamed">Whether a header calls the first column an index.</param>
    public static List<NumberRow> WithoutNumbering(List<NumberRow> rows, TableLayout? layout, bool isNamed)
    {
        if (rows is [var top, _, ..] && rows[1..] is var body && body.TrueForAll(row => row.Width == top.Width))
        {
            // pandas numbers the columns from 0, and leaves the cell above its index empty.
            if (top.Values is [double.NaN, 0, ..] && CountsUp(top.Values[1..]) && FirstColumnCountsUp(body))
            {
                return WithoutFirstColumn(body);
            }

            bool mayBeRatio =
                body.Count == 1
                && (layout == TableLayout.Ba || (top.Width < CoefficientBlock.SectionWidth && body[0].Values[0] == 1));
            if (top.Values is [0, _, _, ..] && CountsUp(top.Values) && HasFraction(body) && !mayBeRatio)
            {
                rows = body;
            }
        }

        bool isCertain =
            isNamed
            || (
                rows.Count > 1
                && rows.TrueForAll(row => row.Width == rows[0].Width)
                && (rows[0].Width, layout) switch
                {
                    (2, TableLayout.Taps) or (CoefficientBlock.SectionWidth + 1, TableLayout.Sos) => true,
                    (2, null) => rows.Count > 2 && rows[0].Values[1] != 1 && HasFraction(rows),
                    (CoefficientBlock.SectionWidth + 1, null) => rows.TrueForAll(row => row.Values[4] == 1),
                    (3, TableLayout.Ba) => rows.Count > 2,
                    _ => false,
                }
            );
        return isCertain && FirstColumnCountsUp(rows) ? WithoutFirstColumn(rows) : rows;
    }

    private static bool HasFraction(List<NumberRow> rows) => rows.Exists(row => !row.Values.All(double.IsInteger));
}
