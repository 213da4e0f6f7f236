using FilterGen.Design.Families;
using FilterGen.Numerics;

namespace FilterGen.Design;

/// <summary>A design in words, the same in terminals, reports and generated files.</summary>
internal static class DesignText
{
    public static string Headline(string title, double? sampleRate, double gainDb) =>
        $"{title}, {Domain(sampleRate)}{(gainDb == 0 ? "" : $", gain {Quantity.Decibels(gainDb)}")}";

    public static string Domain(double? sampleRate) =>
        sampleRate is { } rate ? $"sampled at {Quantity.Hertz(rate)}" : "analog";

    public static IEnumerable<Fact> Facts(Mask? mask) =>
        mask is null
            ? []
            :
            [
                new("Passband", $"{Ranges(mask.Passbands)}, within {Quantity.Decibels(mask.RippleDb)}"),
                new("Stopband", $"{Ranges(mask.Stopbands)}, at least {Quantity.Decibels(mask.AttenuationDb)} down"),
            ];

    /// <summary>The mask and the corners. Tools disagree on which corner is "the cutoff", so all are named.</summary>
    public static IEnumerable<Fact> Facts(PrototypeFilter filter, IPrototypeDesign design, ICorners corners, Mask? mask)
    {
        if (filter.Family.Settings(design.Prototype.Characteristic.Order) is { } settings)
        {
            yield return new("Shape", settings);
        }

        foreach (Fact limit in Facts(mask))
        {
            yield return limit;
        }

        if (PassbandLevel(filter, design) is { } pass)
        {
            yield return new(
                filter.Family.PassbandRipples ? "Ripple edge" : "Passband edge",
                Describe(corners.PassbandEdge(pass))
            );
        }

        yield return new("Half-power cutoff", Describe(corners.HalfPower()));
        if (filter.Family.StopbandRipples)
        {
            yield return new("Stopband edge", Describe(corners.StopbandEdge(design.Prototype.Levels.Stop)));
        }

        if (filter.Family is PolynomialFamily && !design.NullsHz.IsEmpty)
        {
            yield return new("Nulls", string.Join(", ", corners.NullsHz.Select(Quantity.Hertz)));
        }
    }

    public static Fact PeakGain(DigitalDesign design) =>
        new("Peak gain", Quantity.Decibels(Math.Round(design.PeakDb, 6)));

    public static Fact Delay(Fir fir) =>
        new(
            "Phase",
            fir.Symmetry == 0
                ? "not linear"
                : $"linear, with a delay of {Quantity.Exact(fir.Centre)} samples "
                    + $"({Quantity.WithUnit(fir.Centre / fir.SampleRate, "s")})"
        );

    /// <summary>The loss that ends the passband; null where the specification gives none.</summary>
    public static double? PassbandLevel(PrototypeFilter filter, IPrototypeDesign design) =>
        filter.Sizing is EdgeSizing { HasRipple: false } ? null : design.Prototype.Levels.Pass;

    public static string Frequencies(ImmutableArray<double> edges) =>
        edges.IsEmpty ? "none" : string.Join(" and ", edges.Select(Quantity.Hertz));

    private static string Describe(Corner corner) =>
        $"{Frequencies(corner.Hertz)} ({Quantity.Rounded(corner.LossDb, 5)} dB down)";

    private static string Ranges(ImmutableArray<FrequencyRange> ranges) =>
        string.Join(
            " and ",
            ranges.Select(range =>
                range.Low == 0 ? $"up to {Quantity.Hertz(range.High)}"
                : double.IsInfinity(range.High) ? $"from {Quantity.Hertz(range.Low)}"
                : $"{Quantity.Hertz(range.Low)} to {Quantity.Hertz(range.High)}"
            )
        );
}
