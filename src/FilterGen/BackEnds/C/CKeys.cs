using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital;
using FilterGen.IO.Toml;

namespace FilterGen.BackEnds.C;

/// <summary>Reads a C target's table of a specification.</summary>
internal static class CKeys
{
    public static ImmutableArray<string> All { get; } = [.. DigitalKeys.All, "optimize"];

    public static CRequest Read(CTarget target, TableReader table, FilterContext filter) =>
        new(target, DigitalKeys.Read(target, table, filter))
        {
            IsCompact = table.Choice("optimize", ["speed", "size"]) == "size",
        };
}
