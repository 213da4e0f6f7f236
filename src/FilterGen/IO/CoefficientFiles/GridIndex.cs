namespace FilterGen.IO.CoefficientFiles;

/// <summary>Takes away what only numbers a table's rows and columns, where it cannot be coefficients.</summary>
internal static class GridIndex
{
    /// <summary>Whether the values rise in ones from 0 or from 1.</summary>
    public static bool CountsUp(IReadOnlyList<double> values) =>
        values is [0 or 1, ..] && Enumerable.Range(0, values.Count).All(i => values[i] == values[0] + i);

    public static bool FirstColumnCountsUp(List<NumberRow> rows) =>
        rows.TrueForAll(row => row.Width > 1) && CountsUp([.. rows.Select(row => row.Values[0])]);

    public static List<NumberRow> WithoutFirstColumn(List<NumberRow> rows) =>
        rows.ConvertAll(row => row.WithoutFirst(1));

    /// <summary>Removes the empty columns on the left, since a sheet's table need not start in column A.</summary>
    public static List<NumberRow> WithoutMargin(List<NumberRow> rows)
    {
        // A table of nothing but empty cells is left whole, so that the first of them is reported.
        if (rows.TrueForAll(row => row.Values.All(double.IsNaN)))
        {
            return rows;
        }

        int margin = rows.Min(row => row.Values.TakeWhile(double.IsNaN).Count());
        return rows.ConvertAll(row => row.WithoutFirst(margin));
    }

    /// <summary>Removes row and column numbers from a table that has no header to name its coefficients.</summary>
    /// <param name="rows">The table.</param>
    /// <param name="layout">What the user or a label says that it holds.</param>
    /// <param name="isIndexNamed">Whether a header calls the first column an index.</param>
    public static List<NumberRow> WithoutNumbering(List<NumberRow> rows, TableLayout? layout, bool isIndexNamed)
    {
        if (IsMatrix(rows))
        {
            NumberRow top = rows[0];
            List<NumberRow> body = rows[1..];
            if (IsPandasFrame(top, body))
            {
                return WithoutFirstColumn(body);
            }

            if (IsRowOfColumnNumbers(top, body, layout))
            {
                rows = body;
            }
        }

        bool expectsIndex = isIndexNamed || HasOneColumnTooMany(rows, layout);
        return expectsIndex && FirstColumnCountsUp(rows) ? WithoutFirstColumn(rows) : rows;
    }

    /// <summary>Whether there are several rows, all of one width.</summary>
    private static bool IsMatrix(List<NumberRow> rows) =>
        rows.Count > 1 && rows.TrueForAll(row => row.Width == rows[0].Width);

    /// <summary>pandas numbers the columns from 0, and leaves the cell above its index empty.</summary>
    private static bool IsPandasFrame(NumberRow top, List<NumberRow> body) =>
        top.Values is [double.NaN, 0, ..] && CountsUp(top.Values[1..]) && FirstColumnCountsUp(body);

    private static bool IsRowOfColumnNumbers(NumberRow top, List<NumberRow> body, TableLayout? layout)
    {
        // Above a single row that could be a denominator, 0 1 2 could be a numerator.
        bool mayBeRatio = body.Count == 1 && MayBeDenominator(body[0], layout);
        return top.Values is [0, _, _, ..] && CountsUp(top.Values) && HasFraction(body) && !mayBeRatio;
    }

    private static bool MayBeDenominator(NumberRow row, TableLayout? layout) =>
        layout == TableLayout.Ba || (row.Width < NumberRow.SectionWidth && row.Values[0] == 1);

    /// <summary>Whether the table is one column wider than its layout needs, or than its values suggest.</summary>
    private static bool HasOneColumnTooMany(List<NumberRow> rows, TableLayout? layout)
    {
        if (!IsMatrix(rows))
        {
            return false;
        }

        int widthAfterIndex = rows[0].Width - 1;
        return (widthAfterIndex, layout) switch
        {
            (1, TableLayout.Taps) => true,
            (2, TableLayout.Ba) => rows.Count > 2,
            (NumberRow.SectionWidth, TableLayout.Sos) => true,

            // A second column that starts with 1 could be a denominator.
            (1, null) => rows.Count > 2 && rows[0].Values[1] != 1 && HasFraction(rows),
            (NumberRow.SectionWidth, null) => rows.TrueForAll(row => row.Values[1 + NumberRow.A0Column] == 1),
            _ => false,
        };
    }

    private static bool HasFraction(List<NumberRow> rows) => rows.Exists(row => !row.Values.All(double.IsInteger));
}
