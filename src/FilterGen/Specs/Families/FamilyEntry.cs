using FilterGen.Design.Families;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.Specs.Families;

/// <summary>How a specification names one IIR family, and sets it up.</summary>
internal sealed record FamilyEntry(string Name, params ImmutableArray<string> Aliases)
{
    /// <summary>The keys that only this family has.</summary>
    public KeySet Keys { get; init; } = new();

    /// <summary>Reads those keys, and gives null if they have a fault. A family without keys needs no reader.</summary>
    public Func<TableReader, Problems, Family?>? Read { get; init; }

    /// <summary>The part of the manual that explains the keys.</summary>
    public string Page { get; init; } = "families.md#the-families-that-the-report-surveys";

    /// <summary>The unit of a frequency in the low-pass prototype.</summary>
    public static Unit EdgeMultiple { get; } = Unit.Plain with { Noun = "a multiple of the band edge" };
}
