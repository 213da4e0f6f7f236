using FilterGen.Circuits.Netlists;

namespace FilterGen.Circuits.Ladders;

/// <summary>
/// Each part has a resistor in series that gives it its Q at one frequency: R = L * InductorRate, or CapacitorTime / C.
/// </summary>
internal readonly record struct Losses(double InductorRate, double CapacitorTime)
{
    public static Losses None => default;

    public static Losses Of(CircuitOptions options, double hertz)
    {
        double w = Math.Tau * hertz;
        return new Losses(
            InductorRate: options.InductorQ is { } inductorQ ? w / inductorQ : 0,
            CapacitorTime: options.CapacitorQ is { } capacitorQ ? 1 / (w * capacitorQ) : 0
        );
    }

    public double OhmsOf(LcPart part) =>
        part.Kind == PartKind.Inductor ? part.Value * InductorRate : CapacitorTime / part.Value;
}
