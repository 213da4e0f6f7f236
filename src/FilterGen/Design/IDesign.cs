namespace FilterGen.Design;

/// <summary>A filter in double precision, before any target has rounded it.</summary>
internal interface IDesign : ILinearFilter
{
    /// <summary>The nominal passband gain, to which a mask is relative.</summary>
    double GainDb { get; }

    /// <summary>Null for an analog design.</summary>
    double? SampleRate => null;

    /// <summary>Frequencies in hertz, from zero up, close enough together to show every ripple and null.</summary>
    ImmutableArray<double> Grid { get; }
}

/// <summary>What the analog and the digital design of a low-pass prototype have in common.</summary>
internal interface IPrototypeDesign : IDesign
{
    PlacedPrototype Prototype { get; }

    /// <summary>Where the prototype's finite transmission zeros land, ascending.</summary>
    ImmutableArray<double> NullsHz { get; }

    /// <summary>Where, in hertz, the band edge passes a loss level; see <see cref="LossLevels"/>.</summary>
    ImmutableArray<double> EdgesAt(double level);
}
