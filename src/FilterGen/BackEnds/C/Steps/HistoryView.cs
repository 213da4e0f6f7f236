namespace FilterGen.BackEnds.C.Steps;

/// <summary>The part of a lane that slides back to its start.</summary>
internal sealed record SlideView(int Start, int Count);

/// <summary>What c/rates/history.sbn shows of a <see cref="History"/>.</summary>
internal sealed class HistoryView(History history)
{
    public string Type => history.Type.Name;

    public int Lanes => history.Lanes;

    public int LaneLength => history.LaneLength;

    public int Length => Lanes * LaneLength;

    public int Past => history.Past;

    public int Chunk => history.Chunk;

    public ImmutableArray<SlideView> Slides =>
        [
            .. history
                .Pasts.Select(
                    (past, lane) => new SlideView((lane * LaneLength) + Past - past, past + (lane > 0 ? 1 : 0))
                )
                .Where(slide => slide.Count > 0),
        ];

    /// <summary>The samples that one turn of a copying loop moves.</summary>
    public required int Unroll { get; init; }

    /// <summary>The input i, as the history keeps it.</summary>
    public required string Input { get; init; }

    /// <summary>The same for the k-th input after that one which goes to the same lane.</summary>
    public required string UnrolledInput { get; init; }
}
