namespace FilterGen.BackEnds.C.Steps;

/// <summary>What the templates in c/rates/pdm show.</summary>
internal sealed class PdmTableView(StepWriter writer) : StepView(writer, "pdm")
{
    /// <summary>The bits that are looked up together.</summary>
    public required int GroupBits { get; init; }

    public int Patterns => 1 << GroupBits;

    /// <summary>The groups from one output to the next.</summary>
    public required int Places { get; init; }

    /// <summary>The number of outputs that are under way.</summary>
    public required int Sums { get; init; }

    public required string SumType { get; init; }

    public required string EntryType { get; init; }

    /// <summary>Whether a call works on a local copy of the sums, in unrolled loops.</summary>
    public required bool IsUnrolled { get; init; }

    /// <summary>
    /// The lines of each row of the table: every pattern at the first place, then at the second, and so on.
    /// </summary>
    public required ImmutableArray<ImmutableArray<string>> Rows { get; init; }

    /// <summary>Makes an output of the value sum.</summary>
    public required string Output { get; init; }
}
