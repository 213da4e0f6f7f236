using FilterGen.Diagnostics;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>A row of numbers, in which NaN marks an empty cell.</summary>
internal sealed record NumberRow(Origin Origin, ImmutableArray<double> Values)
{
    /// <summary>The width of a second-order section's row: b0 b1 b2 a0 a1 a2.</summary>
    public const int SectionWidth = 6;

    /// <summary>The place of a0 in a second-order section's row.</summary>
    public const int A0Column = 3;

    public int Width => Values.Length;

    public NumberRow WithoutFirst(int count) => new(Origin, Values[count..]);

    /// <summary>Returns the values, and refuses a row that has an empty cell.</summary>
    public ImmutableArray<double> RequireFilled()
    {
        int emptyColumn = Values.IndexOf(double.NaN);
        if (emptyColumn >= 0)
        {
            throw EmptyCellError(emptyColumn);
        }

        return Values;
    }

    public InvalidInputException EmptyCellError(int column) =>
        Origin.Error(Invariant($"value {column + 1} of this row is empty. Fill it in, with 0 if that is meant."));
}
