using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Numerics;

namespace FilterGen.Design.Requests;

/// <summary>A design in words, the same in terminals, reports and generated files.</summary>
internal static class DesignText
{
    public static string Headline(string title, double? sampleRate, double gainDb)
    {
        string gain = gainDb == 0 ? "" : $", gain {Quantity.Decibels(gainDb)}";
        return $"{title}, {Domain(sampleRate)}{gain}";
    }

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

    public static Fact Delay(Fir fir)
    {
        if (fir.Symmetry == 0)
        {
            return new("Phase", "not linear");
        }

        string time = Quantity.WithUnit(fir.Centre / fir.SampleRate, "s");
        return new("Phase", $"linear, with a delay of {Quantity.Exact(fir.Centre)} samples ({time})");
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
