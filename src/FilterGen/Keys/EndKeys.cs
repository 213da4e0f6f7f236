using FilterGen.Design.Fractional;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;

namespace FilterGen.Keys;

/// <summary>The ends of a line or a section. They stand in [filter], and a circuit may repeat them.</summary>
internal static class EndKeys
{
    private const double MaxOhms = 1e12;

    private static readonly ImmutableArray<Choice<double?>> Terminations =
    [
        new("short", 0),
        new("matched", Value: null),
        new("image", Value: null),
    ];

    public static QuantityKey Source { get; } =
        new("source", Unit.Ohm with { Noun = "a resistance or \"matched\"" }, 0, MaxOhms)
        {
            Help = "The source's resistance.",
            Details = "`image` is the same as `matched`.",
            Choices = Terminations,
            Default = 0,
        };

    public static QuantityKey Load { get; } =
        new("load", Unit.Ohm with { Noun = "a resistance, \"open\", \"short\" or \"matched\"" }, 0, MaxOhms)
        {
            Help = "The load's resistance.",
            Details = "`image` is the same as `matched`.",
            Choices = [new("open", double.PositiveInfinity), .. Terminations],
            Default = double.PositiveInfinity,
        };

    /// <summary>An end as <see cref="Ends"/> holds it, where null is a matched one.</summary>
    public static double? Read(TableReader table, QuantityKey end) =>
        end.ChoiceIn(table) is { } choice ? choice.Value : table.Read(end) ?? end.Default;
}
