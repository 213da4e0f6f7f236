using System.Numerics;
using FilterGen.BackEnds.Spice.Views;
using FilterGen.Circuits;
using FilterGen.Design.Iir;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.IO.ToolOutput;
using FilterGen.Numerics;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Spice.Checks;

/// <summary>
/// Compares a circuit with its design and its limits: first by the built-in simulators, then from a SPICE simulator's
/// results.
/// </summary>
internal sealed class CircuitTrial(PrototypeFilter filter, Circuit circuit)
{
    private const double ToleranceDb = 0.002;
    private const double FloorDb = -100;

    // Two solvers of the same printed values agree far closer than this, so it shows a part changed in its sixth digit.
    private const double SolverTolerance = 2e-7;

    private const int StepSamples = 400;

    /// <summary>Without a series the circuit is the one that its limits lie around, and could not miss them.</summary>
    private bool ChecksRounding =>
        circuit.Options.Series is not null
        && (
            circuit.Options.ToleranceDb is not null
            || circuit.Limits.PassbandDeviation(circuit.Decibels) > CircuitOptions.GrossErrorDb
        );

    public IEnumerable<Check> BuiltIn()
    {
        if (circuit.Exact is { } exact)
        {
            var simulator = new NodalSimulator(exact, circuit.Design);
            (bool holds, string detail) = Compare(
                circuit.Design.Grid.Select(f => (f, simulator.At(f).MagnitudeDb)),
                Designed,
                "the design"
            );
            yield return Check.That(
                "design",
                holds,
                $"{(circuit.Options.IsIdeal ? "" : "with exact, lossless parts, ")}nodal analysis is {detail}"
            );
        }

        if (!circuit.Options.IsIdeal)
        {
            yield return Analysis(circuit.Model);
        }

        if (circuit.Fit is { } fit)
        {
            string remedy = fit.IsMet ? "" : $". Relax the mask, or use {Remedies()}.";
            yield return Check.That("response", fit.IsMet, fit + remedy);
        }
        else if (ChecksRounding)
        {
            bool holds = circuit.Limits.Usage(circuit.Model) <= 1;
            yield return Check.That(
                "response",
                holds,
                Rounding() + (holds ? "" : ". Use a finer series, or set a wider tolerance.")
            );
        }
    }

    /// <summary>Whether the fast model, on which the choice of parts and the yield rest, is of this circuit.</summary>
    public Check Analysis(ChainModel model)
    {
        double[] decibels = circuit.Limits.Decibels(model, model.Values.AsSpan());
        (bool holds, string detail) = Compare(circuit.Limits.Hertz.Zip(decibels), Simulated, "nodal analysis");
        return Check.That("analysis", holds, $"the chain model that chose the parts is {detail}");
    }

    /// <summary>Without a mask, what standard values cost.</summary>
    public string Rounding() =>
        $"the passband is within {Quantity.Rounded(circuit.Limits.PassbandDeviation(circuit.Decibels), 3)} dB "
        + "of that with exact values, and the response takes "
        + $"{Math.Round(100 * circuit.Limits.Usage(circuit.Model))}% of a tolerance of "
        + $"{Quantity.Decibels(circuit.ToleranceDb)}";

    /// <param name="run">The simulator that ran.</param>
    /// <param name="result">Its raw file.</param>
    /// <param name="sweeps">What the bench asks for.</param>
    public Check JudgeSweep(ToolRun run, ToolResult result, ImmutableArray<Sweep> sweeps)
    {
        List<(double Hertz, Complex Gain)> response = result.Failure is null
            ? SpiceRaw.Read(result.Data, "v(out)")
            : [];
        if (SweepTrial.Gap(run, "V(out)", response, sweeps) is { } gap)
        {
            return Check.That(run.Name, false, result.Failure ?? gap);
        }

        (double Hertz, double Db)[] decibels =
        [
            .. response.Select(point => (point.Hertz, 20 * Math.Log10(point.Gain.Magnitude))),
        ];
        (bool holds, string detail) = circuit.Options.IsIdeal
            ? Compare(decibels, Designed, "the design")
            : Compare(decibels, Simulated, "nodal analysis");
        if (!holds)
        {
            return Check.That(run.Name, false, $"{run.Description} is {detail}");
        }

        foreach ((double f, Complex gain) in response)
        {
            double difference = (gain - circuit.Simulator.Transfer(new Complex(0, Math.Tau * f))).Magnitude;
            if (difference > SolverTolerance)
            {
                return Check.That(
                    run.Name,
                    false,
                    $"at {Quantity.Hertz(f)}, {run.Description} differs by {Quantity.Rounded(difference, 2)} V "
                        + "from nodal analysis of the designed parts"
                );
            }
        }

        MaskFit? fit = circuit.Options.IsIdeal
            ? null
            : filter
                .Mask?.Measure([.. decibels.Select(point => (point.Hertz, point.Db - circuit.OffsetDb))])
                .Excusing(circuit.Options.InsertionLossDb);
        return Check.That(
            run.Name,
            fit?.IsMet != false,
            Invariant(
                $"{response.Count} frequencies in {run.Description} are {detail}{(fit is null ? "" : $"; {fit}")}"
            )
        );
    }

    /// <param name="run">The simulator that ran.</param>
    /// <param name="result">Its raw file.</param>
    /// <param name="seconds">About how long the bench runs.</param>
    public Check JudgeStep(ToolRun run, ToolResult result, double seconds) =>
        StepTrial.Judge(
            run,
            result,
            seconds,
            circuit.Simulator.TimeResponse(Excitation.Step, StepSamples),
            "nodal analysis"
        );

    private double Designed(double hertz) => circuit.Design.At(hertz).MagnitudeDb + circuit.OffsetDb;

    private double Simulated(double hertz) => circuit.Simulator.At(hertz).MagnitudeDb;

    private string Remedies() =>
        circuit.LossesBreakMask
            ? "parts of higher Q; or set insertion_loss, if the whole passband may be lower"
            : string.Join(
                ", or ",
                new[]
                {
                    circuit.Options.Series is { Name: not "E192" } ? "a finer series" : null,
                    circuit.Options.Topology == Topology.Coupled ? "the plain ladder" : null,
                    "a higher order",
                }.OfType<string>()
            );

    /// <summary>Below the floor, only a response that rises above it counts.</summary>
    private (bool Holds, string Detail) Compare(
        IEnumerable<(double Hertz, double Db)> response,
        Func<double, double> expectedDb,
        string source
    )
    {
        double floor = FloorDb + Math.Min(circuit.OffsetDb, 0);
        (double hertz, double deviation) = response
            .Select(point =>
                (point.Hertz, Math.Abs(Math.Max(point.Db, floor) - Math.Max(expectedDb(point.Hertz), floor)))
            )
            .MaxBy(point => double.IsNaN(point.Item2) ? double.PositiveInfinity : point.Item2);
        return deviation <= ToleranceDb
            ? (
                true,
                Invariant($"within {Quantity.Rounded(Math.Max(deviation, 1e-6), 2)} dB of {source} down to ")
                    + Invariant($"{FloorDb} dB (at most {ToleranceDb})")
            )
            : (
                false,
                Invariant(
                    $"{Quantity.Decibels(deviation)} from {source} at {Quantity.Hertz(hertz)} (at most {ToleranceDb})"
                )
            );
    }
}
