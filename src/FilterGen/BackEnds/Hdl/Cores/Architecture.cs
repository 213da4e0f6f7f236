namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>How a core makes its products.</summary>
internal enum Architecture
{
    /// <summary>A sample a clock, with DSP blocks where they help.</summary>
    Parallel,

    /// <summary>A sample a clock, with shifts and adds alone.</summary>
    Multiplierless,

    /// <summary>One multiplier for all products in turn.</summary>
    Serial,
}

/// <summary>Names an <see cref="Architecture"/>.</summary>
internal static class ArchitectureKeys
{
    /// <summary>The name in a specification and in reports.</summary>
    public static string Key(this Architecture architecture) => architecture.ToString().ToLowerInvariant();
}
