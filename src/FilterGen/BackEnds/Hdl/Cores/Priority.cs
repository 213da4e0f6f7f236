namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>How a search weighs a core's size against its speed.</summary>
internal enum Priority
{
    /// <summary>The first search, and the only one unless its core strains the device.</summary>
    Balanced,

    /// <summary>Saves area by counting on the device's fastest speed grade.</summary>
    Size,

    /// <summary>Puts the clock far ahead of size.</summary>
    Speed,
}
