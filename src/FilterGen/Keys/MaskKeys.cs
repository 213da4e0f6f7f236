using FilterGen.Diagnostics;

namespace FilterGen.Keys;

/// <summary>The keys of [filter] that together make a mask.</summary>
internal static class MaskKeys
{
    public static KeySet All { get; } = new();

    public static QuantitiesKey Passband { get; } =
        All.Add(Edges("passband", "The edge up to which the gain varies by at most ripple."));

    public static QuantitiesKey Stopband { get; } =
        All.Add(Edges("stopband", "The edge from which the loss is at least attenuation."));

    public static QuantityKey Ripple { get; } =
        All.Add(
            new QuantityKey("ripple", Unit.Decibel, 1e-9, 100)
            {
                Help = "The most that the passband may vary, such as \"0.5 dB\".",
            }
        );

    public static QuantityKey Attenuation { get; } =
        All.Add(
            new QuantityKey("attenuation", Unit.Decibel, 1e-3, 1000)
            {
                Help = "The least loss in the stopband, such as \"60 dB\".",
                Details = "It must exceed `ripple`.",
            }
        );

    /// <summary>The keys as a sentence lists them.</summary>
    public static string InWords => UserText.List(All.Names, "and");

    /// <summary>Declares a key that holds the one or two edges of a band.</summary>
    public static QuantitiesKey Edges(string name, string help) =>
        new(name, Unit.Hertz, SharedKeys.LowestHz, SharedKeys.HighestHz)
        {
            Help = $"{help} A band filter takes a pair, such as [\"300 Hz\", \"3 kHz\"].",
            Details = "An edge lies under half the sample rate.",
            MaxCount = 2,
        };
}
