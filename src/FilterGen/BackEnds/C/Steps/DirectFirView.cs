namespace FilterGen.BackEnds.C.Steps;

/// <summary>The function that computes one phase, or two that mirror each other.</summary>
/// <param name="Phases">Their numbers.</param>
/// <param name="Lanes">The lanes of the history that it reads.</param>
/// <param name="Lines">Its statements.</param>
internal sealed record PhaseView(ImmutableArray<int> Phases, ImmutableArray<int> Lanes, ImmutableArray<string> Lines);

/// <summary>What the templates in c/rates/fir show.</summary>
internal sealed class DirectFirView(StepWriter writer) : StepView(writer, "fir")
{
    public required HistoryView History { get; init; }

    /// <summary>The number of phases.</summary>
    public required int Up { get; init; }

    /// <summary>The places in the history from one output to the next.</summary>
    public required int Stride { get; init; }

    /// <summary>How many outputs of each phase are computed together.</summary>
    public required int Outputs { get; init; }

    public required ImmutableArray<PhaseView> Sums { get; init; }
}
