namespace FilterGen.Circuits;

/// <summary>The forms that a circuit for a prototype filter can take.</summary>
internal enum Topology
{
    /// <summary>The prototype with every part moved to the band.</summary>
    Ladder,

    /// <summary>For a narrow band-pass: equal resonators, coupled by capacitors.</summary>
    Coupled,
}
