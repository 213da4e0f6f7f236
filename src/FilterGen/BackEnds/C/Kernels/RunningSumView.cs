namespace FilterGen.BackEnds.C.Kernels;

/// <summary>What the templates of a running sum show.</summary>
/// <param name="Length">How many inputs it adds.</param>
/// <param name="Suffix">Follows the names of its function and its fields.</param>
/// <param name="Comment">A sentence that says what it computes.</param>
internal sealed record RunningSumView(int Length, string Suffix, string Comment) : KernelView("c/kernels/running-sum")
{
    public override string OutputMeaning => "a running sum";

    /// <summary>The index at which the ring wraps.</summary>
    public int LastPlace => Length - 1;

    public required string InputType { get; init; }

    /// <summary>The type of each place in the ring.</summary>
    public required string PlaceType { get; init; }

    /// <summary>The cast that makes a place's value of an input.</summary>
    public required string ToPlace { get; init; }

    public required string TotalType { get; init; }
}
