using FilterGen.Design.Families;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Requests;
using FilterGen.Numerics;

namespace FilterGen.Design.Iir;

/// <summary>The facts of a filter that comes from a low-pass prototype, in words.</summary>
internal static class PrototypeText
{
    /// <summary>The mask and the corners. Tools disagree on which corner is "the cutoff", so all are named.</summary>
    public static IEnumerable<Fact> Facts(PrototypeFilter filter, IPrototypeDesign design, ICorners corners, Mask? mask)
    {
        if (filter.Family.Settings(design.Prototype.Characteristic.Order) is { } settings)
        {
            yield return new("Shape", settings);
        }

        foreach (Fact limit in DesignText.Facts(mask))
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

        if (filter.Family.CrossoverLevel is { } crossover)
        {
            yield return new("Crossover", Describe(corners.PassbandEdge(crossover)));
        }

        yield return new("Half-power cutoff", Describe(corners.HalfPower()));
        if (filter.Family.StopbandRipples)
        {
            yield return new("Stopband edge", Describe(corners.StopbandEdge(design.Prototype.Levels.Stop)));
        }

        if (filter.Family is PolynomialFamily && !design.NullsHz.IsEmpty)
        {
            yield return new("Nulls", string.Join(", ", corners.FindNullsHz().Select(Quantity.Hertz)));
        }
    }

    /// <summary>The loss that ends the passband; null where the specification gives none.</summary>
    public static double? PassbandLevel(PrototypeFilter filter, IPrototypeDesign design) =>
        filter.Sizing is EdgeSizing { HasRipple: false } ? null : design.Prototype.Levels.Pass;

    private static string Describe(Corner corner) =>
        $"{DesignText.Frequencies(corner.Hertz)} ({Quantity.Rounded(corner.LossDb, 5)} dB down)";
}
