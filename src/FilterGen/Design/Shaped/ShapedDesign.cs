using FilterGen.Design.Digital;

namespace FilterGen.Design.Shaped;

/// <summary>The taps of a <see cref="ShapedFilter"/>, with how they sit in its limits.</summary>
internal sealed class ShapedDesign(DirectDesign taps, ShapedFit fit) : DirectDesign(taps)
{
    public ShapedFit Fit => fit;
}
