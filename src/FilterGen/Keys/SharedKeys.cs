using FilterGen.Design.Fractional;
using FilterGen.Design.Requests;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;

namespace FilterGen.Keys;

/// <summary>What the readers of [filter] and of the targets' tables share.</summary>
internal static class SharedKeys
{
    public const double LowestHz = 1e-9;
    public const double HighestHz = 1e15;
    public const double MinToleranceDb = 1e-5;
    public const double MaxToleranceDb = 6;
    public const string SameAs = "same_as";
    public const string ToleranceBesideMask =
        "this key has no effect beside a mask, which is then the limit. Remove it.";

    private const double MaxOhms = 1e12;

    private static readonly Unit End = Unit.Ohm with { Noun = "a resistance, \"open\", \"short\" or \"matched\"" };

    public static ImmutableArray<string> OfMask { get; } = ["passband", "stopband", "ripple", "attenuation"];

    public static string NoAnalogForm(FilterRequest filter, string use) =>
        $"with family {filter.FamilyKey} the filter is only digital, and {use} needs an analog one. "
        + "Leave that out, or use a family such as elliptic.";

    /// <summary>As <see cref="Ends"/> holds it.</summary>
    public static double? ReadEnd(TableReader table, string key, double? otherwise) =>
        table.HasWord(key, "matched") || table.HasWord(key, "image") ? null
        : table.HasWord(key, "short") ? 0
        : table.HasWord(key, "open") && key == "load" ? double.PositiveInfinity
        : table.Measure(key, key == "load" ? End : Unit.Ohm with { Noun = "a resistance or \"matched\"" }, 0, MaxOhms)
            ?? otherwise;
}
