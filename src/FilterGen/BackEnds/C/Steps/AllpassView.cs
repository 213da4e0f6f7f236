namespace FilterGen.BackEnds.C.Steps;

/// <summary>The function that takes a value u0 through a branch.</summary>
/// <param name="Sections">How many it has. The last one's output is u with that number.</param>
/// <param name="Lines">Its statements.</param>
internal sealed record BranchView(int Sections, ImmutableArray<string> Lines);

/// <summary>What the templates in c/rates/allpass show.</summary>
internal sealed class AllpassView(StepWriter writer) : StepView(writer, "allpass")
{
    public required bool IsDecimator { get; init; }

    /// <summary>The samples at the lower rate in a turn of the fast loop.</summary>
    public required int Unroll { get; init; }

    /// <summary>Whether a call works on a local copy of the states.</summary>
    public required bool CopiesStates { get; init; }

    /// <summary>Whether the function for one sample is kept from being inlined.</summary>
    public required bool IsCalled { get; init; }

    /// <summary>Makes a branch's input of the word sample.</summary>
    public required string Input { get; init; }

    /// <summary>Makes an output of the word sum.</summary>
    public required string Output { get; init; }

    public required ImmutableArray<BranchView> Branches { get; init; }
}
