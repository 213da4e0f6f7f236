using FilterGen.Diagnostics;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>What a statement of a Xilinx .coe file sets. Most have several spellings.</summary>
internal enum CoeKeyword
{
    Radix,
    Width,
    FractionBits,
    Data,

    /// <summary>A keyword that is not used.</summary>
    Other,
}

/// <summary>A statement of a Xilinx .coe file, of the form "keyword = value;".</summary>
/// <param name="Keyword">What it sets.</param>
/// <param name="Origin">The line of the keyword.</param>
/// <param name="Pieces">What follows the equals sign, a line at a time.</param>
internal sealed record CoeStatement(CoeKeyword Keyword, Origin Origin, List<SourceText> Pieces);

/// <summary>The statements of a Xilinx .coe file. Each is null if the file lacks it.</summary>
/// <param name="Radix">The base in which the values are written.</param>
/// <param name="Width">The bits in a coefficient.</param>
/// <param name="FractionBits">The bits below the binary point.</param>
/// <param name="Data">The values.</param>
/// <param name="CommentAfterData">What follows the semicolon that ends the values, on the same line.</param>
internal sealed record CoeDocument(
    CoeStatement? Radix,
    CoeStatement? Width,
    CoeStatement? FractionBits,
    CoeStatement? Data,
    SourceText? CommentAfterData
);
