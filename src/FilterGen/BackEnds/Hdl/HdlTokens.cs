using System.Text.RegularExpressions;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl;

/// <summary>Splits a generated file into tokens; see <see cref="SourceComparison"/>.</summary>
internal static partial class HdlTokens
{
    public static Regex Of(string fileName) =>
        fileName.EndsWith(".v", StringComparison.Ordinal) ? VerilogTokens() : VhdlTokens();

    [GeneratedRegex(@"/\*[\s\S]*?\*/|//.*|`timescale.*|" + SourceComparison.Token)]
    private static partial Regex VerilogTokens();

    [GeneratedRegex(@"--.*|\w+\s*:\s*(?=process\b)|(?<=\bend\s+process\s+)\w+|" + SourceComparison.Token)]
    private static partial Regex VhdlTokens();
}
