using FilterGen.BackEnds.C.Expressions;

namespace FilterGen.BackEnds.C.Kernels;

/// <summary>What the templates of a comb show.</summary>
/// <param name="Length">The length of its ring.</param>
/// <param name="Stage">Its arithmetic. The function and the ring have the stage's name.</param>
internal sealed record CombView(int Length, StageView Stage) : KernelView("c/kernels/comb")
{
    public override string OutputMeaning => "a comb's output";

    /// <summary>The index at which the ring wraps.</summary>
    public int LastPlace => Length - 1;

    /// <summary>The oldest place in the ring, with the value that replaces it.</summary>
    public Assignment Echo => Stage.States.Single();

    /// <summary>The identifier of what it reads.</summary>
    public required string Input { get; init; }

    public required string InputType { get; init; }

    /// <summary>The identifier of what it gives.</summary>
    public required string Output { get; init; }

    public required string OutputType { get; init; }
}
