namespace FilterGen.BackEnds.C.Steps;

/// <summary>What the templates in c/rates/phases show.</summary>
internal sealed class TabledFirView(StepWriter writer) : StepView(writer, "phases")
{
    public required HistoryView History { get; init; }

    public required int Up { get; init; }

    public required int Down { get; init; }

    /// <summary>The whole inputs from one output to the next.</summary>
    public int WholeInputs => Down / Up;

    /// <summary>The phases beyond those.</summary>
    public int PhaseStep => Down % Up;

    public required string TapType { get; init; }

    /// <summary>The number of taps in each pass.</summary>
    public required ImmutableArray<int> Lengths { get; init; }

    public int RowLength => Lengths.Sum();

    /// <summary>Where in a row the taps of each pass start.</summary>
    public ImmutableArray<int> Starts => [.. Lengths.Select((_, pass) => Lengths.Take(pass).Sum())];

    /// <summary>For each phase, the lines of its row.</summary>
    public required ImmutableArray<ImmutableArray<string>> Rows { get; init; }

    /// <summary>The statements that compute an output.</summary>
    public required ImmutableArray<string> Lines { get; init; }
}
