namespace FilterGen.Circuits.Ladders;

/// <summary>How hard to look for a ladder.</summary>
internal enum Effort
{
    /// <summary>Whether one is plain to see.</summary>
    Glance,

    /// <summary>Whether there is one.</summary>
    Any,

    /// <summary>The one whose values spread least.</summary>
    LeastSpread,

    /// <summary>The one that is easiest to build, by the sizes of its parts and their spread.</summary>
    Best,
}
