namespace FilterGen.Design;

/// <summary>What the analog and the digital design have in common.</summary>
internal interface IDesign : ILinearFilter
{
    PlacedPrototype Prototype { get; }

    /// <summary>The nominal passband gain.</summary>
    double GainDb { get; }

    /// <summary>Frequencies in hertz, from zero up, close enough together to show every ripple and null.</summary>
    ImmutableArray<double> Grid { get; }

    /// <summary>Where the prototype's finite transmission zeros land, ascending.</summary>
    ImmutableArray<double> NullsHz { get; }

    /// <summary>Where, in hertz, the band edge passes a loss level; see <see cref="LossLevels"/>.</summary>
    ImmutableArray<double> EdgesAt(double level);
}
