using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;

namespace FilterGen.BackEnds.Hdl;

/// <summary>Reads an HDL target's table of a specification.</summary>
internal static class HdlKeys
{
    /// <summary>The keys that shape the hardware, and not the datapath.</summary>
    public static ImmutableArray<string> Own { get; } = ["architecture", "clock"];

    public static ImmutableArray<string> All { get; } = [.. DigitalKeys.All, .. Own];

    public static HdlRequest Read(HdlTarget target, TableReader table, FilterContext filter) =>
        HdlRequest.For(
            target,
            DigitalKeys.Read(target, table, filter),
            table.Choice<Architecture>("architecture"),
            table.Measure("clock", Unit.Hertz, 1e-3, 1e11)
        );
}
