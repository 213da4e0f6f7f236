using FilterGen.Diagnostics;
using FilterGen.Numerics;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>Tells what a table with no header holds, from its shape or from the layout that the user gives.</summary>
internal static class GridShape
{
    private const int SectionWidth = NumberRow.SectionWidth;
    private const int WidthWithoutA0 = SectionWidth - 1;

    // Mirrored taps may differ by this share of the largest tap.
    private const double SymmetryTolerance = 1e-9;

    public static List<CoefficientBlock> Interpret(List<NumberRow> rows, TableLayout? layout) =>
        (layout ?? InferLayout(rows)) switch
        {
            TableLayout.Taps => [ReadTaps(rows)],
            TableLayout.Sos => [ReadSections(rows)],
            TableLayout.Ba => ReadRatio(rows),
        };

    /// <summary>Whether the values are symmetric or antisymmetric, as the taps of a linear-phase filter are.</summary>
    public static bool IsLinearPhase(IReadOnlyList<double> values) =>
        IsMirrored(values, sign: 1) || IsMirrored(values, sign: -1);

    private static bool IsMirrored(IReadOnlyList<double> values, int sign)
    {
        double tolerance = SymmetryTolerance * values.Max(Math.Abs);
        return values.Zip(values.Reverse()).All(pair => Math.Abs(pair.First - (sign * pair.Second)) <= tolerance);
    }

    private static CoefficientBlock ReadTaps(List<NumberRow> rows)
    {
        // A list that wraps has a short last row.
        List<NumberRow> fullRows = rows[^1].Width < rows[0].Width ? rows[..^1] : rows;
        RefuseRagged(fullRows, mayBeRatio: false);

        Origin start = rows[0].Origin;
        var taps = new NumberRow(start, [.. rows.SelectMany(row => row.RequireFilled())]);
        return new(BlockKind.Numerator, start, [taps]);
    }

    private static CoefficientBlock ReadSections(List<NumberRow> rows)
    {
        if (rows.TrueForAll(row => row.Width == WidthWithoutA0))
        {
            rows = rows.ConvertAll(row => row with { Values = row.RequireFilled().Insert(NumberRow.A0Column, 1) });
        }

        return new(BlockKind.Sections, rows[0].Origin, rows);
    }

    private static List<CoefficientBlock> ReadRatio(List<NumberRow> rows)
    {
        Origin start = rows[0].Origin;
        if (rows is [var numerator, var denominator])
        {
            // A square that equals its transpose reads the same both ways.
            bool isSquare = numerator.Width == 2 && denominator.Width == 2;
            if (isSquare && numerator.Values[1] != denominator.Values[0])
            {
                throw start.Error(
                    "in two rows of two, the numerator could be the first row or the first column. "
                        + "Head the columns b,a, or start the rows with b and a."
                );
            }

            return
            [
                new(BlockKind.Numerator, numerator.Origin, [numerator]),
                new(BlockKind.Denominator, denominator.Origin, [denominator]),
            ];
        }

        int width = rows.Max(row => row.Width);
        if (width != 2)
        {
            throw start.Error(
                $"{TableLayout.Ba.AsSetting()} needs two rows or two columns, "
                    + $"but the file has {Quantity.Count(rows.Count, "row")} of {Quantity.Count(width, "value")}. "
                    + "Correct the file or that key."
            );
        }

        return
        [
            CoefficientBlock.FromColumn(BlockKind.Numerator, rows, column: 0),
            CoefficientBlock.FromColumn(BlockKind.Denominator, rows, column: 1),
        ];
    }

    /// <summary>Returns the only layout that suits the table, and refuses a table that suits several.</summary>
    private static TableLayout InferLayout(List<NumberRow> rows)
    {
        RefuseRagged(rows, mayBeRatio: rows.Count == 2);
        double[] values = [.. rows.SelectMany(row => row.RequireFilled())];
        int width = rows[0].Width;
        if (rows.Count == 1)
        {
            return InferFromOneRow(rows[0], values);
        }

        return width switch
        {
            1 => TableLayout.Taps,
            SectionWidth => InferFromRowsOfSix(rows, values),
            _ => throw OtherShapeError(rows),
        };
    }

    private static TableLayout InferFromOneRow(NumberRow row, double[] values)
    {
        if (row.Width == SectionWidth)
        {
            if (HasUnitA0(row) && !IsMirrored(values, sign: 1))
            {
                return TableLayout.Sos;
            }

            if (!HasUnitA0(row) && IsLinearPhase(values))
            {
                return TableLayout.Taps;
            }

            const string Cause = "one row of six values could be six taps or one second-order section";
            throw AmbiguityError(row, Cause, TableLayout.Taps, TableLayout.Sos);
        }

        if (row.Width == WidthWithoutA0 && !IsLinearPhase(values))
        {
            const string Cause = "one row of five values could be five taps or a section without its a0";
            throw AmbiguityError(row, Cause, TableLayout.Taps, TableLayout.Sos);
        }

        return TableLayout.Taps;
    }

    private static TableLayout InferFromRowsOfSix(List<NumberRow> rows, double[] values)
    {
        bool noA0IsOne = !rows.Exists(HasUnitA0);
        if (noA0IsOne && rows is [_, { Values: [1, ..] }])
        {
            const string Cause =
                "two rows of six whose fourth values are not 1 could be two sections, or a numerator and a denominator";
            throw AmbiguityError(rows[0], Cause, TableLayout.Sos, TableLayout.Ba);
        }

        if (noA0IsOne && IsLinearPhase(values))
        {
            const string Cause = "these rows of six could be sections or a symmetric list of taps";
            throw AmbiguityError(rows[0], Cause, TableLayout.Sos, TableLayout.Taps);
        }

        if (GridIndex.FirstColumnCountsUp(rows))
        {
            const string Cause =
                "the first of these six columns could be b0, or the numbers of sections that have no a0";
            throw AmbiguityError(rows[0], Cause, TableLayout.Sos);
        }

        return TableLayout.Sos;
    }

    private static bool HasUnitA0(NumberRow row) => row.Values[NumberRow.A0Column] == 1;

    /// <summary>The error for several rows whose width is neither one nor six.</summary>
    private static InvalidInputException OtherShapeError(List<NumberRow> rows)
    {
        NumberRow first = rows[0];
        return (rows.Count, first.Width) switch
        {
            (2, WidthWithoutA0) => AmbiguityError(
                first,
                "two rows of five could be sections without a0, a numerator and a denominator, or taps",
                TableLayout.Sos,
                TableLayout.Ba,
                TableLayout.Taps
            ),
            (_, WidthWithoutA0) => AmbiguityError(
                first,
                "rows of five could be taps, or sections without a0, whose order and signs differ between tools",
                TableLayout.Sos,
                TableLayout.Taps
            ),
            (2, _) or (_, 2) => AmbiguityError(
                first,
                $"two {(rows.Count == 2 ? "rows" : "columns")} could be a numerator and a denominator, or taps",
                TableLayout.Ba,
                TableLayout.Taps
            ),
            _ => AmbiguityError(
                first,
                Invariant(
                    $"{rows.Count} rows of {first.Width} values are neither one list of taps nor sections of six"
                ),
                TableLayout.Taps
            ),
        };
    }

    private static InvalidInputException AmbiguityError(NumberRow firstRow, string cause, params TableLayout[] choices)
    {
        string settings = UserText.List(
            [.. choices.Select(choice => $"{choice.AsSetting()} ({Meaning(choice)})")],
            "or"
        );
        return firstRow.Origin.Error(
            $"{cause}. In the specification set {settings}, or add a header such as b0,b1,b2,a0,a1,a2 or b,a."
        );

        string Meaning(TableLayout layout) =>
            layout switch
            {
                TableLayout.Taps => "read row by row",
                TableLayout.Sos when firstRow.Width == WidthWithoutA0 => "b0 b1 b2 a1 a2, with MATLAB's signs",
                TableLayout.Sos => "b0 b1 b2 a0 a1 a2",
                TableLayout.Ba => "numerator first",
            };
    }

    private static void RefuseRagged(List<NumberRow> rows, bool mayBeRatio)
    {
        NumberRow first = rows[0];
        if (rows.Find(row => row.Width != first.Width) is not { } ragged)
        {
            return;
        }

        string hint = (first.Width, ragged.Width) switch
        {
            (SectionWidth, 1) => " Put any gain under the label \"Scale Values:\".",
            _ when mayBeRatio => $" If these are a numerator and a denominator, set {TableLayout.Ba.AsSetting()}.",
            _ => "",
        };
        throw ragged.Origin.Error(
            Invariant($"this row has {Quantity.Count(ragged.Width, "value")} and the one on line {first.Origin.Line} ")
                + Invariant($"has {first.Width}. Give every row the same number.{hint}")
        );
    }
}
