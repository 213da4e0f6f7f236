using FilterGen.Circuits;
using FilterGen.Circuits.Ladders;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Spice.Ladders;

/// <summary>Sentences on a ladder's parts, which its files, notes and reports share.</summary>
internal static class LadderText
{
    /// <summary>A sentence for each thing that makes the parts real.</summary>
    public static IEnumerable<string> RealParts(LadderCircuit circuit)
    {
        CircuitOptions options = circuit.Options;
        if (options.Series is { } series)
        {
            yield return $"The values are from {series.Name}.";
        }

        if (options.HasLosses)
        {
            string qs = string.Join(" and ", QualityFactors(options));
            yield return $"At {Quantity.Hertz(circuit.LossHz)}, Q is {qs}; each loss is a fixed resistor in series.";
        }
    }

    /// <summary>A clause on what standard values cost a circuit that has no mask.</summary>
    public static string CostOfStandardValues(LadderCircuit circuit, LadderAnalysis analysis) =>
        $"the passband is within {Quantity.Rounded(analysis.PassbandDeviationDb, 3)} dB of that with exact values, "
        + Invariant($"and the response takes {Math.Round(100 * analysis.Usage)}% ")
        + $"of a tolerance of {Quantity.Decibels(circuit.ToleranceDb)}";

    private static IEnumerable<string> QualityFactors(CircuitOptions options)
    {
        if (options.InductorQ is { } inductorQ)
        {
            yield return $"{Quantity.Rounded(inductorQ)} for the inductors";
        }

        if (options.CapacitorQ is { } capacitorQ)
        {
            yield return $"{Quantity.Rounded(capacitorQ)} for the capacitors";
        }
    }
}
