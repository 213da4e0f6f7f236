using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.BackEnds.C;

/// <summary>Declares and reads the keys of a C target's table.</summary>
internal static class CKeys
{
    public static KeySet All { get; } = new(DigitalKeys.All);

    private static readonly ChoiceKey<bool?> OptimizeForSize = All.Add(
        new ChoiceKey<bool?>("optimize", [new("speed", false), new("size", true)])
        {
            Help = "speed unrolls loops; size gives the same bits from less flash.",
            Default = false,
        }
    );

    private static readonly IntegerKey Channels = All.Add(
        new IntegerKey("channels", 1, 256)
        {
            Help = "How many channels NAME_process_frames filters, on interleaved samples.",
            Details = "See [Channels](targets.md#channels).",
            DefaultHelp = "no such function",
        }
    );

    public static CRequest Read(CTarget target, TableReader table, FilterContext filter) =>
        new(target, DigitalKeys.Read(target, table, filter))
        {
            IsCompact = table.ReadOrDefault(OptimizeForSize),
            Channels = table.Read(Channels),
        };
}
