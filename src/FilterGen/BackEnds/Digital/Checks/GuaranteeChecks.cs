using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Digital.Checks;

/// <summary>What the tests of a datapath showed.</summary>
/// <param name="Checks">One for each of the six guarantees.</param>
/// <param name="Noise">The noise on a busy signal.</param>
/// <param name="Seen">The range that each of the chain's values took.</param>
/// <param name="MinReach">The least share of its proved range that any value reached, rounding error apart.</param>
internal sealed record GuaranteeResults(
    ImmutableArray<Check> Checks,
    NoiseFigures Noise,
    ImmutableArray<ValueRange> Seen,
    double MinReach
);

/// <summary>
/// Runs a datapath's simulator on the <see cref="Stimuli"/>, and checks each guarantee on what comes out.
/// </summary>
internal static class GuaranteeChecks
{
    private const int DefaultMaxLength = 1 << 18;

    // The worst cases of the inner values share as many samples as this many inputs have.
    private const int InputsForInnerValues = 8;

    // Silence counts as tested only if the output had to be zero for so long.
    private const int MinSilentSamples = 32;

    /// <param name="filter">The datapath.</param>
    /// <param name="longest">A limit on each input's length.</param>
    public static GuaranteeResults Run(FixedPointFilter filter, int longest = DefaultMaxLength)
    {
        IEnumerable<Stimulus> stimuli = new Stimuli(filter, longest).All(InputsForInnerValues * longest);
        SimulatorRun[] runs =
        [
            .. stimuli.AsParallel().AsOrdered().Select(stimulus => SimulatorRun.Of(filter, stimulus)),
        ];
        NoiseFigures noise = NoiseFigures.Of(filter, runs);
        ImmutableArray<ValueRange> seen = Verdicts.Union(runs.Select(run => run.Seen));
        double minReach = filter.Chain.Values.Zip(seen, Reach).Append(1).Min();
        SimulatorRun worst = runs.MaxBy(run => run.PeakError)!;
        ImmutableArray<Check> checks =
        [
            Verdicts.Response(filter.Response),
            Verdicts.Noise(noise, filter.Options.MaxNoiseLsb, filter.Proof.NoiseLsb, filter.Proof.ErrorBoundLsb),
            CheckOverflow(filter, runs, seen, minReach),
            Verdicts.ErrorBound(filter.Proof.ErrorBoundLsb, worst.PeakError, worst.Name),
            CheckSilence(filter, runs.Single(run => run.Name == Stimuli.Silence)),
            new DesignCheck(filter, longest).Run(runs),
        ];
        return new(checks, noise, seen, minReach);
    }

    /// <summary>The share of its proved peak that a value reached.</summary>
    private static double Reach(ProvedValue value, ValueRange seen)
    {
        // A value that is mostly rounding error, such as a remainder, has no known worst-case input.
        double signal = Math.Min(value.SignalPeak, value.Range.Magnitude);
        return signal > value.Range.Magnitude / 2 ? seen.Magnitude / signal : 1;
    }

    private static Check CheckOverflow(
        FixedPointFilter filter,
        SimulatorRun[] runs,
        ImmutableArray<ValueRange> seen,
        double minReach
    )
    {
        string samples = Quantity.Count(runs.Sum(run => run.Length), "test sample");
        string reach = Invariant($"{Math.Floor(100 * minReach)}%");
        return Verdicts.Overflow(
            filter.Chain.Values.Select(value => value.Range),
            seen,
            $" for every input; {samples} drive every value to {reach} or more of its range, and none beyond"
        );
    }

    private static Check CheckSilence(FixedPointFilter filter, SimulatorRun run)
    {
        const string Name = "silence";
        if (!filter.Proof.ProvesSilence)
        {
            return Check.That(Name, false, "the error bound is a whole step of the output, so silence is not proved");
        }

        if (run.TrailingZeros < run.TrailingFaded)
        {
            const string Fault = ", but the output does not settle to 0 after a worst-case input stops";
            return Check.Guarantee(Name, holds: false, Basis.Proved, Fault);
        }

        bool wasTested = run.TrailingFaded >= MinSilentSamples && run.TrailingZeros < run.Length;
        string settling = Quantity.Count(Math.Max(run.TrailingSilence - run.TrailingZeros, 0), "sample");
        string detail = wasTested
            ? $"; the output is 0 from {settling} after a worst-case input stops"
            : "; the filter rings too long to test it as well";
        return Check.Guarantee(Name, holds: true, Basis.Proved, detail);
    }
}
