using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Devices;

namespace FilterGen.BackEnds.Hdl.Rates;

/// <summary>What is asked of a core with changes of rate.</summary>
/// <param name="Fpga">The hardware that it runs on.</param>
/// <param name="Named">The architecture that the user named; null to have it chosen.</param>
/// <param name="ClockHz">Its clock; null if the specification gives none.</param>
internal sealed record RateGoal(Fpga Fpga, Architecture? Named, double? ClockHz)
{
    // A clock that is exactly enough must not lose a count to a rounding error.
    private const double RoundingTolerance = 1e-12;

    /// <summary>The one that it must have; null where the clock decides.</summary>
    public Architecture? Required => Named ?? (ClockHz is null ? Architecture.Parallel : null);

    /// <summary>What an ordinary filter inside it may have.</summary>
    public ImmutableArray<Architecture> Allowed =>
        Required is { } required ? [required]
        : Fpga.Device?.DspBlocks == 0 ? [Architecture.Serial, Architecture.Multiplierless]
        : [Architecture.Serial, Architecture.Multiplierless, Architecture.Parallel];

    public CoreGoal For(Architecture architecture, double sampleRate) =>
        new(Fpga, architecture, sampleRate, ClockHz, Priority.Balanced);

    /// <summary>The whole clocks that there are for each sample at a rate. Without a clock there is no limit.</summary>
    public int ClocksAt(double sampleRate) =>
        (int)Math.Min((ClockHz ?? double.PositiveInfinity) / sampleRate * (1 + RoundingTolerance), int.MaxValue);
}
