using FilterGen.BackEnds.C.Expressions;

namespace FilterGen.BackEnds.C.Steps;

/// <summary>
/// The inputs that an FIR filter keeps, oldest first. New ones are added a chunk at a time, and when there is no room,
/// those that are still needed slide back to the start. So the samples of an output always stand in one piece.
/// </summary>
/// <param name="Type">Of each place.</param>
/// <param name="Pasts">
/// For each lane, how far back from its newest sample an output reads. A decimator may deal its inputs to as many lanes
/// as its factor, so that the samples of one output stand beside those of the next.
/// </param>
/// <param name="Chunk">The most inputs that are added at a time; a multiple of the number of lanes.</param>
internal sealed record History(CType Type, ImmutableArray<int> Pasts, int Chunk)
{
    /// <summary>The samples that one turn of a copying loop moves, where loops are unrolled.</summary>
    public const int CopiesInATurn = 8;

    // A chunk gives about so many outputs, unless it would then be longer than the next limit.
    private const int ChunkOutputs = 96;
    private const int LongChunk = 288;

    // A lean chunk is this share of the past, or the least length.
    private const int LeanShare = 2;
    private const int LeanChunk = 8;

    public int Lanes => Pasts.Length;

    public int Past => Pasts.Max();

    /// <summary>
    /// The last place takes the input of an output that is not yet due, or is read for a tap of zero.
    /// </summary>
    public int LaneLength => Past + (Chunk / Lanes) + 1;

    /// <summary>With the three counts that stand beside it.</summary>
    public long Bytes => ((long)Lanes * LaneLength * Type.Bytes) + (3 * sizeof(int));

    /// <param name="type">Of each place.</param>
    /// <param name="pasts">How far back an output reads in each lane.</param>
    /// <param name="inputsPerOutput">At least 1.</param>
    /// <param name="block">A chunk is a multiple of so many inputs.</param>
    /// <param name="context">The processor.</param>
    public static History Plan(
        CType type,
        ImmutableArray<int> pasts,
        int inputsPerOutput,
        int block,
        StepContext context
    )
    {
        int past = pasts.Sum();
        int wanted = context.IsLean
            ? Math.Max(past / LeanShare, LeanChunk)
            : Math.Max(Math.Min(ChunkOutputs * inputsPerOutput, LongChunk), past);
        return new(type, pasts, (wanted + block - 1) / block * block);
    }

    /// <summary>The price, for each input, of adding it, of the slides, and of starting each chunk.</summary>
    public double PriceIn(StepContext context)
    {
        double turn = context.TurnPrice / (context.Layout.MaxUnroll > 1 ? CopiesInATurn : 1);
        double slides = Pasts.Sum() * ((2 * context.Prices.Spill) + turn);
        return context.ReadPrice + context.Prices.Spill + turn + ((slides + ((1 + Lanes) * context.CallPrice)) / Chunk);
    }

    public HistoryView BuildView(StepWriter writer, StepContext context) =>
        new(this)
        {
            Unroll = context.Layout.MaxUnroll > 1 ? CopiesInATurn : 1,
            Input = writer.Text(writer.Input("in[i]", Type)),
            UnrolledInput = writer.Text(
                writer.Input(Lanes == 1 ? "in[i + k]" : Invariant($"in[i + {Lanes} * k]"), Type)
            ),
        };
}
