using System.Text.RegularExpressions;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Spice;

/// <summary>Splits a netlist into tokens, without its comments.</summary>
internal static partial class SpiceTokens
{
    [GeneratedRegex(@"^\s*\*.*|;.*|" + SourceComparison.Token, RegexOptions.Multiline)]
    public static partial Regex Pattern();
}
