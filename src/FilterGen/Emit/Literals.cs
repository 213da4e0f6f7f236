namespace FilterGen.Emit;

internal static class Literals
{
    private const int OnALine = 12;

    /// <summary>Whole numbers as the lines of a table, without the comma that ends a line.</summary>
    public static ImmutableArray<string> Rows(IEnumerable<long> values) =>
        [.. values.Chunk(OnALine).Select(row => string.Join(", ", row.Select(value => Invariant($"{value}"))))];

    /// <summary>The same as Verilog's signed literals of one width.</summary>
    public static ImmutableArray<string> SizedRows(IEnumerable<long> values, int bits) =>
        [
            .. values
                .Chunk(OnALine * 2 / 3)
                .Select(row =>
                    string.Join(
                        ", ",
                        row.Select(value => Invariant($"{(value < 0 ? "-" : "")}{bits}'sd{Math.Abs(value)}"))
                    )
                ),
        ];
}
