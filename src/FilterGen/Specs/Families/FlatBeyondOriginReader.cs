using FilterGen.Design.Families;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.Specs.Families;

/// <summary>Declares and reads the keys of mfmbo, the family that is maximally flat beyond the origin.</summary>
internal static class FlatBeyondOriginReader
{
    private static readonly KeySet Keys = new();

    private static readonly QuantityKey FlatAt = Keys.Add(
        new QuantityKey("flat_at", FamilyEntry.EdgeMultiple, 0, FlatBeyondOrigin.MaxFlatAt)
        {
            Help = "Where the response is flattest, as a multiple of the band edge.",
            DefaultHelp = "the point that makes the edge steepest while psi stays at most 1 in the passband",
        }
    );

    private static readonly QuantityKey Level = Keys.Add(
        new QuantityKey("level", Unit.Plain, 0, 0.999999)
        {
            Help = "The value of psi at flat_at.",
            DefaultHelp = "the least that keeps psi from going negative",
        }
    );

    private static readonly IntegerKey Flatness = Keys.Add(
        new IntegerKey("flatness", 0, 99)
        {
            Help = "How flat the response is at the origin.",
            Details = "At order n the most is n - 1.",
            Default = 0,
        }
    );

    public static FamilyEntry Entry { get; } = new("mfmbo") { Keys = Keys, Read = (table, _) => Read(table) };

    private static FlatBeyondOrigin Read(TableReader table) =>
        new(table.Read(FlatAt), table.Read(Level), table.ReadOrDefault(Flatness));
}
