using FilterGen.BackEnds.Hdl.Cores;

namespace FilterGen.BackEnds.Hdl.Views;

/// <summary>A bench's traffic has four phases in turn: full rate, gaps, stalls, and both.</summary>
/// <param name="PhaseClocks">The length of each phase.</param>
/// <param name="GapOdds">
/// In a gap, a sample is offered on one clock in so many. A slow core must be left idle sometimes, too.
/// </param>
internal sealed record Traffic(int PhaseClocks, int GapOdds)
{
    public static Traffic For(Core core) =>
        core.Interval == 1
            ? new(PhaseClocks: 64, GapOdds: 2)
            : new(PhaseClocks: 3 * core.Interval, GapOdds: core.Interval);
}
