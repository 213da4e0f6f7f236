using FilterGen.Circuits.Parts;

namespace FilterGen.Circuits;

/// <summary>What a circuit target asks for. A null is left to the design.</summary>
/// <param name="SourceOhms">Zero for an ideal voltage source.</param>
/// <param name="LoadOhms">Infinite for an open output.</param>
/// <param name="First">The arm next to the source.</param>
internal sealed record CircuitOptions(
    double SourceOhms = CircuitOptions.DefaultOhms,
    double? LoadOhms = null,
    Placement? First = null
)
{
    public const double DefaultOhms = 50;
    public const double DefaultToleranceDb = 0.5;

    /// <summary>A passband that real parts move further than this is no longer the filter that was asked for.</summary>
    public const double GrossErrorDb = 3;

    public const int DefaultTrials = 10_000;

    public Topology Topology { get; init; }

    /// <summary>Whether a line is to be a ladder of cells even where LTRA would do.</summary>
    public bool WantsCells { get; init; }

    /// <summary>The inductance of every coupled resonator, in henries.</summary>
    public double? Inductance { get; init; }

    public StandardSeries? Series { get; init; }

    public double? InductorQ { get; init; }

    public double? CapacitorQ { get; init; }

    /// <summary>Where the two Qs hold; by default the band edge, or the centre of a band.</summary>
    public double? QFrequencyHz { get; init; }

    /// <summary>How far losses may lower the whole passband, beyond the mask's ripple.</summary>
    public double InsertionLossDb { get; init; }

    /// <summary>How far each part may be off its value, as a fraction.</summary>
    public double? PartTolerance { get; init; }

    /// <summary>How many circuits the Monte Carlo run for the yield draws.</summary>
    public int Trials { get; init; } = DefaultTrials;

    /// <summary>
    /// Without a mask, how far real parts may move the passband. By default it is an aim, and only a gross error fails.
    /// </summary>
    public double? ToleranceDb { get; init; }

    public bool IsSinglyTerminated => SourceOhms == 0 || LoadOhms == double.PositiveInfinity;

    public bool HasLosses => InductorQ is not null || CapacitorQ is not null;

    /// <summary>Whether the inductors are chosen before the search for values.</summary>
    public bool KeepsInductors => Topology == Topology.Coupled;

    /// <summary>Whether the whole passband's phase is shifted, as by 90 degrees at each coupling capacitor.</summary>
    public bool ShiftsPhase => Topology == Topology.Coupled;

    /// <summary>Whether the circuit is to follow its design exactly.</summary>
    public bool IsIdeal => this is { Topology: Topology.Ladder, Series: null, InductorQ: null, CapacitorQ: null };
}
