using System.Numerics;
using FilterGen.BackEnds.Spice.Views;
using FilterGen.Design.Fractional;
using FilterGen.Targets;

namespace FilterGen.BackEnds.Spice.Checks;

/// <summary>Holds a SPICE simulator to a bench's frequencies, as a fault can hide at any that it leaves out.</summary>
internal static class SweepTrial
{
    // Rounding can lose the last point of a sweep, which is then short by a step.
    private const double LongestStep = 1.03;
    private const double Rounding = 1e-6;

    /// <summary>What is missing from the results for one variable, in a clause; null if nothing is.</summary>
    public static string? Gap(
        ToolRun run,
        string variable,
        List<(double Hertz, Complex Value)> results,
        ImmutableArray<Sweep> sweeps
    )
    {
        int points = sweeps.Sum(sweep => sweep.Points);
        if (results.Count < points - 2)
        {
            return Invariant($"{run.Description} gave {variable} at {results.Count} frequencies, ")
                + Invariant($"and the bench should ask for {points}");
        }

        return sweeps
            .Where(sweep => !Covers(results.Select(point => point.Hertz), sweep))
            .Select(sweep =>
                Invariant($"{run.Description} did not give {variable} at the {sweep.Points} frequencies ")
                + $"{ReferenceResponse.Describe(sweep.Hertz)} that the bench should ask for"
            )
            .FirstOrDefault();
    }

    private static bool Covers(IEnumerable<double> hertz, Sweep sweep)
    {
        (double low, double high) = sweep.Hertz;
        double[] inside = [.. hertz.Where(f => f >= low * (1 - Rounding) && f <= high * (1 + Rounding))];
        return inside.Length >= sweep.Points - 2
            && inside.Min() <= low * LongestStep
            && inside.Max() >= high / LongestStep;
    }
}
