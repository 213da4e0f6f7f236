using System.Numerics;
using FilterGen.Design.Responses;
using FilterGen.IO.ToolOutput;
using FilterGen.Numerics;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Spice.Checks;

/// <summary>Judges a SPICE simulator's transient analysis of a step bench.</summary>
internal static class StepTrial
{
    // A transient analysis is only as good as its time steps. This is a share of the response's peak.
    private const double Tolerance = 0.02;

    /// <param name="run">The simulator that ran.</param>
    /// <param name="result">Its raw file.</param>
    /// <param name="seconds">About how long the bench runs.</param>
    /// <param name="response">What V(out) should be, from time 0 on.</param>
    /// <param name="source">Where that comes from.</param>
    /// <param name="minPeak">Volts that count as the peak of a response that has hardly begun.</param>
    public static Check Judge(
        ToolRun run,
        ToolResult result,
        double seconds,
        IEnumerable<TimePoint> response,
        string source,
        double minPeak = 0
    )
    {
        List<(double Seconds, Complex Volts)> wave = result.Failure is null ? SpiceRaw.Read(result.Data, "v(out)") : [];
        if (wave.Count < 2 || wave[^1].Seconds < 0.98 * seconds)
        {
            return Check.That(
                run.Name,
                false,
                result.Failure ?? $"{run.Description} did not give V(out) for {Quantity.WithUnit(seconds, "s", 3)}"
            );
        }

        // The limit comes from what is expected, so that a wrong spike cannot widen it.
        TimePoint[] whole = [.. response.TakeWhile(point => point.Seconds <= wave[^1].Seconds)];
        double peak = Math.Max(whole.Max(point => Math.Abs(point.Value)), minPeak);

        // The source takes a moment to rise, so the instant of the step is left out.
        TimePoint[] expected = whole[1..];
        var measured = MathNet.Numerics.Interpolate.Linear(
            wave.Select(point => point.Seconds),
            wave.Select(point => point.Volts.Real)
        );

        // Unlike Enumerable.Max, Math.Max does not pass over a sample that is not a number.
        double error = expected
            .Select(point => Math.Abs(measured.Interpolate(point.Seconds) - point.Value) / peak)
            .Aggregate(Math.Max);
        return Check.That(
            run.Name,
            error <= Tolerance,
            Invariant($"at {expected.Length} times, the step response is ")
                + Invariant($"{Quantity.Rounded(Math.Max(100 * error, 0.01), 2)}% of its peak or less from ")
                + Invariant($"{source} (at most {100 * Tolerance}%)")
        );
    }
}
