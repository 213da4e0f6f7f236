namespace FilterGen.BackEnds.Spice.Common;

/// <summary>
/// Keeps a filter's name from colliding with SPICE, which reads the word gnd as node 0 wherever it stands.
/// </summary>
internal static class SpiceNames
{
    public static string Subcircuit(string name) =>
        name.Equals("gnd", StringComparison.OrdinalIgnoreCase) ? name + "_filter" : name;

    /// <summary>Tells the user of a changed name; null where the name is kept.</summary>
    public static string? Note(string name) =>
        Subcircuit(name) == name ? null : $"ngspice reserves the name {name}, so the subcircuit is {Subcircuit(name)}.";
}
