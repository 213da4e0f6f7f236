using FilterGen.Design.Digital;
using FilterGen.Design.Masks;

namespace FilterGen.Design.Shaped;

/// <summary>The taps of a <see cref="ShapedFilter"/>, with how they sit in its limits.</summary>
internal sealed class ShapedDesign(DirectDesign taps, ShapedFit fit, bool hasStalled) : DirectDesign(taps)
{
    public ShapedFit Fit => fit;

    /// <inheritdoc cref="Taps.FirCandidate.HasStalled"/>
    public bool HasStalled => hasStalled;

    public override ImmutableArray<FrequencyRange> Passbands =>
        [.. fit.Bands.Select(each => each.Band).Where(band => band.IsPassband).Select(band => band.Range)];
}
