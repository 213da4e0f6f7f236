namespace FilterGen.Emit;

/// <summary>Tables of numbers, as lines of source code.</summary>
internal static class Literals
{
    private const int PlainOnALine = 12;
    private const int SizedOnALine = 8;

    /// <summary>Whole numbers as the lines of a table, without the comma that ends a line.</summary>
    public static ImmutableArray<string> Rows(IEnumerable<long> values) =>
        [.. values.Chunk(PlainOnALine).Select(row => string.Join(", ", row.Select(value => Invariant($"{value}"))))];

    /// <summary>Whole numbers as lines of Verilog's signed literals of one width, such as -8'sd5.</summary>
    public static ImmutableArray<string> SizedRows(IEnumerable<long> values, int bits)
    {
        string Sized(long value) => Invariant($"{(value < 0 ? "-" : "")}{bits}'sd{Math.Abs(value)}");

        return [.. values.Chunk(SizedOnALine).Select(row => string.Join(", ", row.Select(Sized)))];
    }
}
