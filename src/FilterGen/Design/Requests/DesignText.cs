using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Numerics;

namespace FilterGen.Design.Requests;

/// <summary>A design in words, the same in terminals, reports and generated files.</summary>
internal static class DesignText
{
    public static string Headline(string title, double? sampleRate, double gainDb) =>
        $"{title}, {Domain(sampleRate)}{GainPhrase(gainDb)}";

    /// <summary>The end of a headline; empty for 0 dB.</summary>
    public static string GainPhrase(double gainDb) => gainDb == 0 ? "" : $", gain {Quantity.Decibels(gainDb)}";

    public static string Domain(double? sampleRate) =>
        sampleRate is { } rate ? $"sampled at {Quantity.Hertz(rate)}" : "analog";

    public static IEnumerable<Fact> Facts(Mask? mask)
    {
        if (mask is null)
        {
            return [];
        }

        return
        [
            new("Passband", $"{Ranges(mask.Passbands)}, within {Quantity.Decibels(mask.RippleDb)}"),
            new("Stopband", $"{Ranges(mask.Stopbands)}, at least {Quantity.Decibels(mask.AttenuationDb)} down"),
        ];
    }

    public static Fact PeakGain(DigitalDesign design) =>
        new("Peak gain", Quantity.Decibels(Math.Round(design.FindPeakDb(), 6)));

    public static Fact Delay(Fir fir) => new("Phase", fir.Symmetry == 0 ? "not linear" : $"linear, {WithDelay(fir)}");

    /// <summary>The delay of linear-phase taps, as a phrase.</summary>
    public static string WithDelay(Fir fir) =>
        $"with a delay of {Quantity.Exact(fir.Centre)} samples ({Quantity.WithUnit(fir.Centre / fir.SampleRate, "s")})";

    /// <summary>Taps with zeros among them, such as "a half-band filter of 103 taps, 50 of them zero".</summary>
    public static string Sparse(Fir fir)
    {
        string kind = fir.FindZeroSpacing() switch
        {
            2 when fir.Symmetry > 0 => "half-band filter",
            > 2 and int factor => Invariant($"Nyquist filter (M = {factor})"),
            _ => "filter",
        };
        return Invariant($"a {kind} of {fir.Taps.Length} taps, {fir.Taps.Count(tap => tap == 0)} of them zero");
    }

    public static string Frequencies(ImmutableArray<double> edges) =>
        edges.IsEmpty ? "none" : string.Join(" and ", edges.Select(Quantity.Hertz));

    private static string Ranges(ImmutableArray<FrequencyRange> ranges) => string.Join(" and ", ranges.Select(Range));

    private static string Range(FrequencyRange range) =>
        range switch
        {
            { Low: 0 } => $"up to {Quantity.Hertz(range.High)}",
            { High: double.PositiveInfinity } => $"from {Quantity.Hertz(range.Low)}",
            _ => $"{Quantity.Hertz(range.Low)} to {Quantity.Hertz(range.High)}",
        };
}
