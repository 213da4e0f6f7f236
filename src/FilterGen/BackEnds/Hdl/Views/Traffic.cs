using FilterGen.BackEnds.Hdl.Cores;

namespace FilterGen.BackEnds.Hdl.Views;

/// <summary>A bench's traffic has four phases in turn: full rate, gaps, stalls, and both.</summary>
/// <param name="PhaseClocks">The length of each phase.</param>
/// <param name="GapOdds">
/// In a gap, a sample is offered on one clock in so many. A slow core must be left idle sometimes, too.
/// </param>
internal sealed record Traffic(int PhaseClocks, int GapOdds)
{
    /// <summary>
    /// Before the phases, so many clocks have an input every interval of the core, and no stalls. Each input must be
    /// taken before the next is due.
    /// </summary>
    public int SteadyClocks { get; init; }

    /// <summary>
    /// In the phase of stalls alone, only one clock in so many may take an output, so that a slow core fills.
    /// </summary>
    public int StallStride { get; init; } = 1;

    public static Traffic For(Core core) =>
        core.Interval == 1
            ? new(PhaseClocks: 64, GapOdds: 2)
            : new(PhaseClocks: 3 * core.Interval, GapOdds: core.Interval);
}
