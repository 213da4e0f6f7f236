using FilterGen.Diagnostics;
using FilterGen.Numerics;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>Tells what a table with no header holds, from its shape or from the layout that the user gives.</summary>
internal static class GridShape
{
    private const int Six = CoefficientBlock.SectionWidth;
    private const int WithoutA0 = Six - 1;
    private const int A0Column = 3;

    public static string Key(TableLayout layout) => $"layout = \"{layout.ToString().ToLowerInvariant()}\"";

    public static List<CoefficientBlock> Interpret(List<NumberRow> rows, TableLayout? layout)
    {
        Origin start = rows[0].Origin;
        switch (layout ?? Infer(rows))
        {
            case TableLayout.Taps:
                // A list that wraps has a short last row.
                RefuseRagged(rows[^1].Width < rows[0].Width ? rows[..^1] : rows, "");
                return [new(BlockKind.Numerator, start, [new(start, [.. rows.SelectMany(row => row.Filled())])])];
            case TableLayout.Sos:
                return
                [
                    new(
                        BlockKind.Sections,
                        start,
                        rows.TrueForAll(row => row.Width == WithoutA0)
                            ? rows.ConvertAll(row => new NumberRow(row.Origin, row.Filled().Insert(A0Column, 1)))
                            : rows
                    ),
                ];
            default:
                return Ratio(rows);
        }
    }

    /// <summary>Symmetric or antisymmetric, as the taps of a linear-phase filter are.</summary>
    public static bool IsMirrored(IReadOnlyList<double> values) => Mirrors(values, 1) || Mirrors(values, -1);

    private static bool Mirrors(IReadOnlyList<double> values, int sign)
    {
        double tolerance = 1e-9 * values.Max(Math.Abs);
        return values.Zip(values.Reverse()).All(pair => Math.Abs(pair.First - (sign * pair.Second)) <= tolerance);
    }

    private static TableLayout Infer(List<NumberRow> rows)
    {
        RefuseRagged(
            rows,
            rows.Count == 2 ? $" If these are a numerator and a denominator, set {Key(TableLayout.Ba)}." : ""
        );
        double[] values = [.. rows.SelectMany(row => row.Filled())];
        bool noA0IsOne = rows[0].Width == Six && !rows.Exists(row => row.Values[A0Column] == 1);
        return (rows.Count, rows[0].Width) switch
        {
            (1, Six) when !noA0IsOne && !Mirrors(values, 1) => TableLayout.Sos,
            (1, Six) when noA0IsOne && IsMirrored(values) => TableLayout.Taps,
            (1, Six) => throw Ambiguous(
                "one row of six values could be six taps or one second-order section",
                TableLayout.Taps,
                TableLayout.Sos
            ),
            (1, WithoutA0) when !IsMirrored(values) => throw Ambiguous(
                "one row of five values could be five taps or a section without its a0",
                TableLayout.Taps,
                TableLayout.Sos
            ),
            (1, _) or (_, 1) => TableLayout.Taps,
            (2, Six) when noA0IsOne && rows[1].Values[0] == 1 => throw Ambiguous(
                "two rows of six whose fourth values are not 1 could be two sections, or a numerator and a denominator",
                TableLayout.Sos,
                TableLayout.Ba
            ),
            (_, Six) when noA0IsOne && IsMirrored(values) => throw Ambiguous(
                "these rows of six could be sections or a symmetric list of taps",
                TableLayout.Sos,
                TableLayout.Taps
            ),
            (_, Six) when GridIndex.FirstColumnCountsUp(rows) => throw Ambiguous(
                "the first of these six columns could be b0, or the numbers of sections that have no a0",
                TableLayout.Sos
            ),
            (_, Six) => TableLayout.Sos,
            (2, WithoutA0) => throw Ambiguous(
                "two rows of five could be sections without a0, a numerator and a denominator, or taps",
                TableLayout.Sos,
                TableLayout.Ba,
                TableLayout.Taps
            ),
            (_, WithoutA0) => throw Ambiguous(
                "rows of five could be taps, or sections without a0, whose order and signs differ between tools",
                TableLayout.Sos,
                TableLayout.Taps
            ),
            (2, _) or (_, 2) => throw Ambiguous(
                $"two {(rows.Count == 2 ? "rows" : "columns")} could be a numerator and a denominator, or taps",
                TableLayout.Ba,
                TableLayout.Taps
            ),
            var (count, width) => throw Ambiguous(
                Invariant($"{count} rows of {width} values are neither one list of taps nor sections of six"),
                TableLayout.Taps
            ),
        };

        InvalidInputException Ambiguous(string cause, params TableLayout[] choices) =>
            rows[0]
                .Origin.Error(
                    $"{cause}. In the specification set "
                        + $"{UserText.List([.. choices.Select(choice => $"{Key(choice)} ({Meaning(choice)})")], "or")}, "
                        + "or add a header such as b0,b1,b2,a0,a1,a2 or b,a."
                );

        string Meaning(TableLayout layout) =>
            layout switch
            {
                TableLayout.Taps => "read row by row",
                TableLayout.Sos => rows[0].Width == WithoutA0
                    ? "b0 b1 b2 a1 a2, with MATLAB's signs"
                    : "b0 b1 b2 a0 a1 a2",
                _ => "numerator first",
            };
    }

    private static List<CoefficientBlock> Ratio(List<NumberRow> rows) =>
        (rows.Count, rows.Max(row => row.Width)) switch
        {
            (2, 2) when rows.TrueForAll(row => row.Width == 2) && rows[0].Values[1] != rows[1].Values[0] => throw rows[
                0
            ]
                .Origin.Error(
                    "in two rows of two, the numerator could be the first row or the first column. "
                        + "Head the columns b,a, or start the rows with b and a."
                ),
            (2, _) =>
            [
                new(BlockKind.Numerator, rows[0].Origin, rows[..1]),
                new(BlockKind.Denominator, rows[1].Origin, rows[1..]),
            ],
            (_, 2) =>
            [
                GridHeader.Column(rows, 0, BlockKind.Numerator),
                GridHeader.Column(rows, 1, BlockKind.Denominator),
            ],
            var (count, width) => throw rows[0]
                .Origin.Error(
                    $"{Key(TableLayout.Ba)} needs two rows or two columns, "
                        + $"but the file has {Quantity.Count(count, "row")} of {Quantity.Count(width, "value")}. "
                        + "Correct the file or that key."
                ),
        };

    private static void RefuseRagged(List<NumberRow> rows, string hint)
    {
        if (rows.Find(row => row.Width != rows[0].Width) is { } ragged)
        {
            hint =
                rows[0].Width == Six && ragged.Width == 1 ? " Put any gain under the label \"Scale Values:\"." : hint;
            throw ragged.Origin.Error(
                Invariant($"this row has {Quantity.Count(ragged.Width, "value")} and the one on line ")
                    + Invariant($"{rows[0].Origin.Line} has {rows[0].Width}. Give every row the same number.{hint}")
            );
        }
    }
}
