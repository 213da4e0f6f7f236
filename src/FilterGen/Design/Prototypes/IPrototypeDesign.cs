using FilterGen.Design.Responses;

namespace FilterGen.Design.Prototypes;

/// <summary>What the analog and the digital design of a low-pass prototype have in common.</summary>
internal interface IPrototypeDesign : IDesign
{
    PlacedPrototype Prototype { get; }

    /// <summary>Where the prototype's finite transmission zeros land, ascending.</summary>
    ImmutableArray<double> NullsHz { get; }

    /// <summary>Where, in hertz, the band edge passes a loss level; see <see cref="LossLevels"/>.</summary>
    ImmutableArray<double> EdgesAt(double level);
}
