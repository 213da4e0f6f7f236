using FilterGen.Diagnostics;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>What a line of a table of coefficients holds.</summary>
internal enum LineKind
{
    Comment,

    /// <summary>A title, a header, or words that should not be there.</summary>
    Text,

    /// <summary>The name of the block that follows, such as "Scale Values:".</summary>
    Label,

    /// <summary>A row of numbers, perhaps with a label in front.</summary>
    Numbers,
}

/// <summary>A line of a table of coefficients, less any comment marker or comment at its end.</summary>
/// <param name="Kind">What the line holds.</param>
/// <param name="Source">Its text. For numbers after a label, this is the numbers alone.</param>
/// <param name="Label">The part of the filter that a label on the line names.</param>
/// <param name="Cells">
/// The cells of a row that needs no separator, such as a row of an array in brackets, which may span lines.
/// </param>
internal sealed record GridLine(
    LineKind Kind,
    SourceText Source,
    BlockKind Label = BlockKind.Unlabelled,
    SourceText[]? Cells = null
);
