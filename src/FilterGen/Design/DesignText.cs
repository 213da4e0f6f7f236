using FilterGen.Design.Families;
using FilterGen.Numerics;

namespace FilterGen.Design;

/// <summary>A design in words, the same in terminals, reports and generated files.</summary>
internal static class DesignText
{
    /// <summary>Such as "Elliptic low-pass, order 7, sampled at 48 kHz".</summary>
    public static string Headline(FilterDesign filter, IDesign design)
    {
        int order = design.Prototype.Characteristic.Order;
        string poles = filter.Band.EdgeCount() == 2 ? Invariant($" ({2 * order} poles)") : "";
        string domain = Domain((design as DigitalDesign)?.SampleRate);
        string gain = design.GainDb == 0 ? "" : $", gain {Quantity.Decibels(design.GainDb)}";
        return Invariant($"{filter.Family.Title} {filter.Band.Title()}, order {order}{poles}, {domain}{gain}");
    }

    public static string Domain(double? sampleRate) => sampleRate is { } rate ? $"sampled at {Quantity.Hertz(rate)}" : "analog";

    /// <summary>A fact as a line of fixed-width text.</summary>
    public static string Line((string Label, string Text) fact) => $"  {fact.Label + ':',-19}{fact.Text}";

    public static IEnumerable<(string Label, string Text)> Facts(Mask mask) =>
    [
        ("Passband", $"{Ranges(mask.Passbands)}, within {Quantity.Decibels(mask.RippleDb)}"),
        ("Stopband", $"{Ranges(mask.Stopbands)}, at least {Quantity.Decibels(mask.AttenuationDb)} down"),
    ];

    /// <summary>The mask and the corners. Tools disagree on which corner is "the cutoff", so all are named.</summary>
    public static IEnumerable<(string Label, string Text)> Facts(FilterDesign filter, IDesign design)
    {
        string Corner(double level) => $"{Frequencies(design.EdgesAt(level))} ({Quantity.Rounded(LossLevels.ToDecibels(level), 5)} dB down)";

        if (filter.Family.Settings(design.Prototype.Characteristic.Order) is { } settings)
        {
            yield return ("Shape", settings);
        }

        foreach ((string, string) limit in filter.Mask is null ? [] : Facts(filter.Mask))
        {
            yield return limit;
        }

        if (PassbandLevel(filter, design) is { } pass)
        {
            yield return (filter.Family.PassbandRipples ? "Ripple edge" : "Passband edge", Corner(pass));
        }

        yield return ("Half-power cutoff", Corner(LossLevels.HalfPower));
        if (filter.Family.StopbandRipples)
        {
            yield return ("Stopband edge", Corner(design.Prototype.Levels.Stop));
        }

        if (filter.Family is PolynomialFamily && !design.NullsHz.IsEmpty)
        {
            yield return ("Nulls", string.Join(", ", design.NullsHz.Select(Quantity.Hertz)));
        }
    }

    /// <summary>The loss that ends the passband; null where the specification gives none.</summary>
    public static double? PassbandLevel(FilterDesign filter, IDesign design) =>
        filter.Sizing is EdgeSizing { HasRipple: false } ? null : design.Prototype.Levels.Pass;

    private static string Frequencies(ImmutableArray<double> edges) => string.Join(" and ", edges.Select(Quantity.Hertz));

    private static string Ranges(ImmutableArray<FrequencyRange> ranges) => string.Join(" and ", ranges.Select(range =>
        range.Low == 0 ? $"up to {Quantity.Hertz(range.High)}"
        : double.IsInfinity(range.High) ? $"from {Quantity.Hertz(range.Low)}"
        : $"{Quantity.Hertz(range.Low)} to {Quantity.Hertz(range.High)}"));
}
