namespace FilterGen.BackEnds.C.Views;

/// <summary>Where the states of the graph stand in NAME_state.</summary>
/// <param name="FilterName">What NAME stands for.</param>
/// <param name="IsNested">
/// Whether they have a structure of their own. They do beside a kernel's arrays, so that they are quick to copy.
/// </param>
internal sealed record GraphState(string FilterName, bool IsNested)
{
    /// <summary>The type of the structure that holds them.</summary>
    public string Type => IsNested ? $"{FilterName}_sections" : $"{FilterName}_state";

    /// <summary>What goes before the name of a state, as a member of NAME_state.</summary>
    public string Path => IsNested ? "sections." : "";

    /// <summary>The address of that structure, where state points to NAME_state.</summary>
    public string Address => IsNested ? "&state->sections" : "state";
}
