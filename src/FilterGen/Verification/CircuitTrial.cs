using System.Numerics;
using FilterGen.Circuits;
using FilterGen.Design;
using FilterGen.Formats;
using FilterGen.Numerics;
using FilterGen.Targets;

namespace FilterGen.Verification;

/// <summary>Compares a ladder with its design: first by the built-in nodal analysis, then from a SPICE simulator's results.</summary>
internal static class CircuitTrial
{
    private const double ToleranceDb = 0.002;
    private const double FloorDb = -100;

    // Two solvers of the same printed values agree far closer than this, so it shows a part changed in its sixth digit.
    private const double SolverTolerance = 2e-7;

    public static IEnumerable<Check> BuiltIn(FilterDesign filter, Circuit circuit)
    {
        (double hertz, double deviation) = circuit.Design.Grid.Select(f => (f, Deviation(circuit, f, circuit.Simulator.At(f).MagnitudeDb))).MaxBy(point => point.Item2);
        yield return Check.That("design", deviation <= ToleranceDb, $"nodal analysis is {Describe(deviation, hertz)}");
        if (filter.Fit(circuit.Design, circuit.Simulator) is { } fit)
        {
            yield return Check.That("response", fit.IsMet, fit.ToString());
        }
    }

    /// <param name="run">The simulator that ran.</param>
    /// <param name="result">Its raw file.</param>
    /// <param name="circuit">What it should have simulated.</param>
    /// <param name="points">How many frequencies the bench asks for.</param>
    public static Check Judge(ToolRun run, ToolResult result, Circuit circuit, int points)
    {
        List<(double Hertz, Complex Gain)> response = result.Failure is null ? SpiceRaw.Read(result.Data, "v(out)") : [];

        // Rounding can lose the last point of each sweep.
        if (response.Count < points - 2)
        {
            return Check.That(run.Name, false, result.Failure ?? Invariant($"{run.Description} gave V(out) at {response.Count} frequencies, and the bench should ask for {points}"));
        }

        (double hertz, double deviation) = response.Select(p => (p.Hertz, Deviation(circuit, p.Hertz, 20 * Math.Log10(p.Gain.Magnitude)))).MaxBy(point => point.Item2);
        if (deviation > ToleranceDb)
        {
            return Check.That(run.Name, false, $"{run.Description} is {Describe(deviation, hertz)}");
        }

        foreach ((double f, Complex gain) in response)
        {
            Complex expected = circuit.Simulator.Transfer(new Complex(0, Math.Tau * f));
            if ((gain - expected).Magnitude > SolverTolerance)
            {
                return Check.That(run.Name, false, $"at {Quantity.Hertz(f)}, {run.Description} differs by {Quantity.Rounded((gain - expected).Magnitude, 2)} V from nodal analysis of the designed parts");
            }
        }

        return Check.That(run.Name, true, Invariant($"{response.Count} frequencies in {run.Description} are {Describe(deviation, hertz)}"));
    }

    /// <summary>Below the floor, only a response that rises above it counts.</summary>
    private static double Deviation(Circuit circuit, double hertz, double magnitudeDb)
    {
        double deviation = Math.Abs(Math.Max(magnitudeDb, FloorDb) - Math.Max(circuit.Design.At(hertz).MagnitudeDb, FloorDb));
        return double.IsNaN(deviation) ? double.PositiveInfinity : deviation;
    }

    private static string Describe(double deviation, double hertz) => deviation <= ToleranceDb
        ? Invariant($"within {Quantity.Rounded(Math.Max(deviation, 1e-6), 2)} dB of the design down to {FloorDb} dB (at most {ToleranceDb})")
        : Invariant($"{Quantity.Decibels(deviation)} from the design at {Quantity.Hertz(hertz)} (at most {ToleranceDb})");
}
