using System.Numerics;
using FilterGen.Design.Responses;
using FilterGen.IO.ToolOutput;
using FilterGen.Numerics;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Spice.Common;

/// <summary>What a step bench should give.</summary>
/// <param name="Seconds">About how long the bench runs.</param>
/// <param name="Response">What V(out) should be, from time 0 on.</param>
/// <param name="Source">What a message calls the source of that response.</param>
/// <param name="MinPeakVolts">What counts as the peak of a response that has hardly begun.</param>
internal sealed record StepExpectation(
    double Seconds,
    IEnumerable<TimePoint> Response,
    string Source,
    double MinPeakVolts = 0
);

/// <summary>Judges a SPICE simulator's transient analysis of a step bench.</summary>
internal static class StepCheck
{
    // A transient analysis is only as good as its time steps. This is a share of the response's peak.
    private const double Tolerance = 0.02;

    // The bench's end is printed with few digits, so the analysis may stop at this share of the time.
    private const double MinDurationShare = 0.98;

    private const double MinShownPercent = 0.01;

    public static Check Judge(ToolRun run, ToolResult result, StepExpectation expectation)
    {
        if (result.Failure is { } failure)
        {
            return Check.That(run.Name, false, failure);
        }

        List<(double Seconds, Complex Volts)> wave = SpiceRaw.Read(result.Data, "v(out)");
        if (wave.Count < 2 || wave[^1].Seconds < MinDurationShare * expectation.Seconds)
        {
            string duration = Quantity.WithUnit(expectation.Seconds, "s", 3);
            return Check.That(run.Name, false, $"{run.Description} did not give V(out) for {duration}");
        }

        // The limit comes from what is expected, so that a wrong spike cannot widen it.
        TimePoint[] whole = [.. expectation.Response.TakeWhile(point => point.Seconds <= wave[^1].Seconds)];
        double peak = Math.Max(whole.Max(point => Math.Abs(point.Value)), expectation.MinPeakVolts);

        // The source takes a moment to rise, so the instant of the step is left out.
        TimePoint[] expected = whole[1..];
        double error = WorstError(wave, expected, peak);
        string percent = Quantity.Rounded(Math.Max(100 * error, MinShownPercent), 2);
        return Check.That(
            run.Name,
            error <= Tolerance,
            Invariant($"at {expected.Length} times, the step response is {percent}% of its peak or less from ")
                + Invariant($"{expectation.Source} (at most {100 * Tolerance}%)")
        );
    }

    /// <summary>The greatest difference, as a share of the peak.</summary>
    private static double WorstError(List<(double Seconds, Complex Volts)> wave, TimePoint[] expected, double peak)
    {
        var measured = MathNet.Numerics.Interpolate.Linear(
            wave.Select(point => point.Seconds),
            wave.Select(point => point.Volts.Real)
        );

        // Unlike Enumerable.Max, Math.Max does not pass over a sample that is not a number.
        return expected
            .Select(point => Math.Abs(measured.Interpolate(point.Seconds) - point.Value) / peak)
            .Aggregate(Math.Max);
    }
}
