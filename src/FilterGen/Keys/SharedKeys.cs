using FilterGen.Design.Fractional;
using FilterGen.Design.Requests;
using FilterGen.Diagnostics;

namespace FilterGen.Keys;

/// <summary>The keys, ranges and messages that the readers of [filter] and of the targets' tables share.</summary>
internal static class SharedKeys
{
    public const double LowestHz = 1e-9;
    public const double HighestHz = 1e15;
    public const string ToleranceBesideMask =
        "this key has no effect beside a mask, which is then the limit. Remove it.";

    public static QuantityKey SampleRate { get; } =
        new("sample_rate", Unit.Hertz, LowestHz, HighestHz)
        {
            Help = "Such as \"48 kHz\". Digital targets need it; without it the design is analog.",
            Details = "A `fractional` filter then counts time in samples, and frequency in cycles a sample.",
        };

    public static QuantityKey Gain { get; } =
        new("gain", Unit.Decibel, -FilterRequest.MaxGainDb, FilterRequest.MaxGainDb)
        {
            Help = "In dB; scales a digital filter, mask and all.",
            Default = 0,
        };

    /// <summary>The limit on the error of whatever approximates a filter that has no finite order.</summary>
    public static QuantityKey ApproximationTolerance { get; } =
        new("tolerance", Unit.Decibel, 1e-5, 6)
        {
            Help = "How far the fit may be from the exact response, in dB.",
            Details = "It also limits the phase, to 10 degrees for each dB.",
            DefaultHelp = Invariant(
                $"the tightest of the digital targets', or {IrrationalFilter.DefaultToleranceDb} dB"
            ),
        };

    /// <summary>Each back end that can follow a leader adds this to its keys, with its own help.</summary>
    public static TargetNameKey SameAs { get; } = new("same_as") { Help = "Another target, which this one follows." };

    public static string NoAnalogForm(FilterRequest filter, string use) =>
        filter.IsMultirate
            ? $"a filter that changes the sample rate is only digital, and {use} needs an analog one. "
                + "Leave that out, or give it a specification of its own, at one rate."
            : $"with family {filter.FamilyKey} the filter is only digital, and {use} needs an analog one. "
                + "Leave that out, or use a family such as elliptic.";
}
