namespace FilterGen.Diagnostics;

/// <summary>What a unit measures, where that changes how its prefixes are read.</summary>
internal enum Dimension
{
    Other,
    Length,
    Resistance,
    Inductance,
    Capacitance,
}
