using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Graph;

/// <summary>
/// A run of nodes that reads nothing outside itself but its <paramref name="Inputs"/>, which are the outputs of the
/// stage before. Hardware may put registers between two stages.
/// </summary>
/// <param name="Name">An identifier.</param>
/// <param name="Nodes">The stage's nodes, in order of evaluation.</param>
/// <param name="Inputs">The nodes it reads.</param>
/// <param name="Outputs">The nodes it passes on: one for each branch of the filter.</param>
/// <param name="Description">For comments: a phrase for what it computes, then any lines of detail.</param>
/// <param name="FractionBits">How far its words reach below the LSB of a sample at the nominal gain.</param>
internal sealed record Stage(
    string Name,
    ImmutableArray<int> Nodes,
    ImmutableArray<int> Inputs,
    ImmutableArray<int> Outputs,
    ImmutableArray<string> Description,
    int FractionBits
)
{
    /// <summary>The description with the format of its words.</summary>
    public ImmutableArray<string> Comment => [Caption(Description[0], FractionBits), .. Description[1..]];

    /// <summary>A phrase for what some arithmetic computes, followed by the format of its words.</summary>
    public static string Caption(string phrase, int fractionBits)
    {
        string bits = Quantity.Count(Math.Abs(fractionBits), "bit");
        string format = fractionBits >= 0 ? $"carry {bits} below" : $"end {bits} above";
        return $"{phrase}; its words {format} a sample's LSB.";
    }
}
