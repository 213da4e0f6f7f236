using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Digital.Checks;

/// <summary>
/// Runs a datapath's simulator on the <see cref="Stimuli"/>, and checks each guarantee on what comes out.
/// </summary>
internal sealed class DatapathTrial
{
    private const int LongestInput = 1 << 18;
    private const int InnerInputs = 8;
    private const int SilentSamples = 32;

    private readonly FixedPointFilter _filter;
    private readonly SimulatorRun[] _runs;

    /// <param name="filter">The datapath.</param>
    /// <param name="longest">A limit on each input's length.</param>
    public DatapathTrial(FixedPointFilter filter, int longest = LongestInput)
    {
        IEnumerable<Stimulus> stimuli = new Stimuli(filter, longest).All(InnerInputs * longest);
        _filter = filter;
        _runs = [.. stimuli.AsParallel().AsOrdered().Select(stimulus => SimulatorRun.Of(filter, stimulus))];
        Noise = NoiseFigures.Of(filter, _runs);
        Seen =
        [
            .. _runs
                .Select(run => run.Simulator.Seen)
                .Aggregate((all, more) => [.. all.Zip(more, (a, b) => a.Union(b))]),
        ];
        Checks =
        [
            Check.Guarantee(
                "response",
                filter.Response.Holds,
                Basis.Tested,
                $" at every crest and band edge: {filter.Response.Detail}"
            ),
            NoiseCheck(),
            OverflowCheck(),
            ErrorBoundCheck(),
            SilenceCheck(),
            new DesignCheck(filter, longest).Run(_runs),
        ];
    }

    public ImmutableArray<Check> Checks { get; }

    public NoiseFigures Noise { get; }

    /// <summary>The values that each node took.</summary>
    public ImmutableArray<ValueRange> Seen { get; }

    /// <summary>The least share of its proved range that any node reached, rounding error apart.</summary>
    public double MinReach =>
        Seen.Zip(_filter.Chain.Values, (seen, value) =>
            {
                // A value that is mostly rounding error, such as a remainder, has no known worst-case input.
                double signal = Math.Min(value.SignalPeak, value.Range.Magnitude);
                return signal > value.Range.Magnitude / 2 ? seen.Magnitude / signal : 1;
            })
            .Append(1)
            .Min();

    private Check NoiseCheck()
    {
        double limit = _filter.Options.MaxNoiseLsb;
        Basis basis =
            _filter.Proof.ErrorBoundLsb <= limit ? Basis.Proved
            : Noise.IsPredicted ? Basis.Predicted
            : Basis.Tested;
        string predicted = $"predicted {Quantity.Rounded(_filter.Proof.NoiseLsb, 3)}";
        string detail = Noise.IsPredicted
            ? $": {Quantity.Rounded(Noise.Lsb, 3)} LSB rms (at most {Quantity.Rounded(limit)}); that is a prediction, "
                + "since the output moves too little in the tests to measure it"
            : $": {Quantity.Rounded(Noise.Lsb, 3)} LSB rms ({predicted}, at most {Quantity.Rounded(limit)})";
        return Check.Guarantee("noise", Noise.Lsb <= limit, basis, detail);
    }

    private Check OverflowCheck()
    {
        int escapes = Seen.Zip(_filter.Chain.Values.Select(value => value.Range))
            .Count(node => node.First.Intersect(node.Second) != node.First);
        string samples = Quantity.Count(_runs.Sum(run => run.Length), "test sample");
        string detail =
            escapes == 0
                ? Invariant($" for every input; {samples} drive every value to ")
                    + Invariant($"{Math.Floor(100 * MinReach)}% or more of its range, and none beyond")
                : $", but the tests took {Quantity.Count(escapes, "value")} out of range";
        return Check.Guarantee("overflow", escapes == 0, Basis.Proved, detail);
    }

    private Check ErrorBoundCheck()
    {
        double bound = _filter.Proof.ErrorBoundLsb;
        SimulatorRun worst = _runs.MaxBy(run => run.PeakError)!;
        string detail =
            $" at most {Quantity.Exact(bound)} LSB; the worst seen is {Quantity.Rounded(worst.PeakError, 3)} "
            + $"({worst.Name})";
        return Check.Guarantee("error-bound", worst.PeakError <= bound, Basis.Proved, detail);
    }

    private Check SilenceCheck()
    {
        SimulatorRun run = _runs.Single(run => run.Name == Stimuli.Silence);
        bool holds = _filter.Proof.ProvesSilence && run.TrailingZeros >= run.TrailingFaded;
        string settling = Quantity.Count(Math.Max(run.TrailingSilence - run.TrailingZeros, 0), "sample");
        string detail =
            !holds ? ", but the output does not settle to 0 after a worst-case input stops"
            : run.TrailingFaded >= SilentSamples && run.TrailingZeros < run.Length
                ? $"; the output is 0 from {settling} after a worst-case input stops"
            : "; the filter rings too long to test it as well";
        return Check.Guarantee("silence", holds, Basis.Proved, detail);
    }
}
