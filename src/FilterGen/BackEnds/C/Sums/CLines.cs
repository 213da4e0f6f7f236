using FilterGen.BackEnds.C.Expressions;
using FilterGen.Emit;

namespace FilterGen.BackEnds.C.Sums;

/// <summary>Nests lines of C.</summary>
internal static class CLines
{
    /// <summary>Lines in braces, after a header such as that of a loop, which may be empty.</summary>
    public static IEnumerable<CText> Block(string header, IEnumerable<CText> body) =>
        [$"{header} {{".TrimStart(), .. body.Select(Indented), "}"];

    public static IEnumerable<CText> Table(CType type, string name, ImmutableArray<long> values) =>
        [
            Invariant($"static const {type.Name} {name}[{values.Length}] = {{"),
            .. Literals.Rows(values).Select(row => Indented($"{row},")),
            "};",
        ];

    private static CText Indented(CText line) => line with { Text = $"    {line.Text}" };
}
