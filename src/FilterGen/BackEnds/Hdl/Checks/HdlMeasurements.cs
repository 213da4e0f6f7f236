using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl.Checks;

/// <summary>The fastest clock of a core that was placed and routed.</summary>
internal sealed record RoutedClock(double Hertz) : Measurement;

/// <summary>The logic cells that a core alone was packed into.</summary>
internal sealed record PackedCells(int Count) : Measurement;

/// <summary>What the real tools measured of a core. Each is null where no tool that ran gives it.</summary>
internal sealed record HdlMeasurements(Synthesis? Synthesis, double? FastestHz, int? LogicCells)
{
    public static HdlMeasurements From(ImmutableArray<Measurement> measured) =>
        new(
            measured.OfType<Synthesis>().FirstOrDefault(),
            measured.OfType<RoutedClock>().Max(clock => (double?)clock.Hertz),
            measured.OfType<PackedCells>().Max(cells => (int?)cells.Count)
        );
}
