namespace FilterGen.BackEnds.C.Expressions;

/// <summary>A named value in generated code.</summary>
/// <param name="Name">Its identifier.</param>
/// <param name="Type">Its type.</param>
/// <param name="Value">The expression that it is given.</param>
/// <param name="Helpers">The helpers that the expression calls.</param>
internal sealed record Assignment(string Name, string Type, string Value, ImmutableHashSet<string> Helpers);

/// <summary>One stage of a datapath, as a template lays it out.</summary>
/// <param name="Name">Its identifier.</param>
/// <param name="Comment">Lines that say what it computes.</param>
/// <param name="Values">Its named values, in order.</param>
/// <param name="States">Its delays, each with the value that it takes next.</param>
internal sealed record StageView(
    string Name,
    ImmutableArray<string> Comment,
    ImmutableArray<Assignment> Values,
    ImmutableArray<Assignment> States
)
{
    /// <summary>The helpers that it calls.</summary>
    public IEnumerable<string> Helpers => Values.Concat(States).SelectMany(assignment => assignment.Helpers);
}
