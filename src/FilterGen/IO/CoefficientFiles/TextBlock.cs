using FilterGen.Diagnostics;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>The rows under one label, as they are gathered from a file and before they are read as numbers.</summary>
internal sealed class TextBlock(BlockKind kind, Origin origin)
{
    public BlockKind Kind => kind;

    public Origin Origin => origin;

    /// <summary>The titles and comments above the first row, one of which may name the columns.</summary>
    public List<SourceText> Headings { get; } = [];

    public List<SourceText[]> Rows { get; } = [];

    public IEnumerable<SourceText> Cells => Rows.SelectMany(row => row);

    public List<NumberRow> ParseRows(Func<SourceText, double> parseCell) =>
        Rows.ConvertAll(row => new NumberRow(row[0].Origin, [.. row.Select(parseCell)]));
}
