namespace FilterGen.FixedPoint.Structures;

/// <summary>A section's layout at its position in a <see cref="SectionNetwork"/>.</summary>
/// <param name="Layout">Its structure.</param>
/// <param name="Branch">0, or 1 for the second of a pair.</param>
/// <param name="Stage">Its position in that branch.</param>
/// <param name="GainExponent">The power of two that brings its gain near what the design has for it.</param>
internal sealed record PlacedSection(SectionLayout Layout, int Branch, int Stage, int GainExponent)
{
    /// <summary>The section that these multipliers give, with that power of two.</summary>
    public PreciseSection SectionOf(ImmutableArray<double> multipliers) =>
        Layout.SectionOf(multipliers).Scaled(Math.ScaleB(1, GainExponent));
}
