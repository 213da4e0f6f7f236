namespace FilterGen.BackEnds.C.Views;

/// <summary>The value that the graph reads.</summary>
/// <param name="Name">Its identifier.</param>
/// <param name="Type">Its type.</param>
/// <param name="Meaning">A phrase for what it is, for comments; null for an input sample.</param>
internal sealed record GraphInputView(string Name, string Type, string? Meaning);
