using FilterGen.Design.Families;

namespace FilterGen.Design;

/// <summary>A prototype and the transform that puts it in place.</summary>
internal sealed record PlacedPrototype(Characteristic Characteristic, BandTransform Transform, LossLevels Levels);

/// <summary>One of the ways a specification fixes a filter's order and frequency scale.</summary>
internal abstract record Sizing
{
    public const int MaxOrder = 500;

    /// <param name="family">The approximation to size.</param>
    /// <param name="warp">Takes hertz to the frequency axis that the design is made on.</param>
    public abstract PlacedPrototype Place(Family family, Func<double, double> warp);
}
