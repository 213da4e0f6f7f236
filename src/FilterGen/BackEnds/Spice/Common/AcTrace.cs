using System.Numerics;
using FilterGen.IO.ToolOutput;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Spice.Common;

/// <summary>One variable of an AC analysis, at each of its frequencies.</summary>
internal sealed record AcTrace(string Variable, IReadOnlyList<(double Hertz, Complex Value)> Points)
{
    /// <summary>Reads a variable from a raw file, which has its names in lower case.</summary>
    public static AcTrace Read(ToolResult result, string variable) =>
        new(variable, SpiceRaw.Read(result.Data, variable.ToLowerInvariant()));
}
