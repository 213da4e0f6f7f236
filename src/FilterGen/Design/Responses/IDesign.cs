namespace FilterGen.Design.Responses;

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
