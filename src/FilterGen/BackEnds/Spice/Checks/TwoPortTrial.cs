using System.Numerics;
using FilterGen.BackEnds.Spice.Views;
using FilterGen.Circuits.TwoPorts;
using FilterGen.Design.Fractional;
using FilterGen.Design.Responses;
using FilterGen.IO.ToolOutput;
using FilterGen.Numerics;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Spice.Checks;

/// <summary>
/// Compares a line or a fractional section with its exact response: first by the built-in simulator, then from a SPICE
/// simulator's results.
/// </summary>
internal sealed class TwoPortTrial(TwoPortCircuit circuit, TwoPortBench bench)
{
    // Two solvers of the same printed values agree closer than this share, even along thousands of cells.
    private const double SolverTolerance = 1e-5;
    private const double SolverFloorVolts = 1e-7;
    private const double MinStepVolts = 1e-3;
    private const int StepSamples = 150;

    private static readonly string[] Probes =
    [
        "v(open_in)",
        "v(open_out)",
        "i(vopen)",
        "v(short_in)",
        "i(vshort)",
        "i(vend)",
    ];

    private readonly TwoPortGoal _goal = circuit.Goal;

    public Check BuiltIn =>
        Check.Follows("design", "the printed values are", circuit.Error, _goal.Band, _goal.ToleranceDb);

    /// <param name="run">The simulator that ran.</param>
    /// <param name="result">Its raw file.</param>
    /// <param name="sweeps">What the bench asks for.</param>
    public Check JudgeSweep(ToolRun run, ToolResult result, ImmutableArray<Sweep> sweeps)
    {
        string[] names = ["v(out)", .. bench.HasProbes ? Probes : []];
        List<(double Hertz, Complex Value)>[] columns =
        [
            .. names.Select(name => result.Failure is null ? SpiceRaw.Read(result.Data, name) : []),
        ];

        string? Gap(string name, List<(double Hertz, Complex Value)> column) =>
            SweepTrial.Gap(run, name, column, sweeps)
            ?? (column.Count == columns[0].Count ? null : $"{run.Description} gave {name} at other frequencies");

        if (names.Zip(columns, Gap).FirstOrDefault(found => found is not null) is { } gap)
        {
            return Check.That(run.Name, false, result.Failure ?? gap);
        }

        foreach ((double hertz, Complex volts) in columns[0])
        {
            Complex expected = bench.Output(new(0, Math.Tau * hertz));
            if (
                !(
                    (volts - expected).Magnitude
                    <= SolverTolerance
                        * Math.Max(expected.Magnitude * Math.Max(expected.Magnitude, 1), SolverFloorVolts)
                )
            )
            {
                return Check.That(
                    run.Name,
                    false,
                    $"at {Quantity.Hertz(hertz)}, {run.Description} differs by "
                        + $"{Quantity.Rounded((volts - expected).Magnitude, 2)} V from the built-in simulator"
                );
            }
        }

        Complex Measured(int row) =>
            columns.Select(column => new Jet(column[row].Value, 0)).ToArray()
                is [_, var openIn, var openOut, var openCurrent, var shortIn, var shortCurrent, var shortOut]
                ? new ChainMatrix(
                    openIn / openOut,
                    shortIn / shortOut,
                    -openCurrent / openOut,
                    -shortCurrent / shortOut
                )
                    .WithImages()
                    .Of(_goal.Port.Quantity, _goal.Port.Ends)
                    .UnscaledValue
                : columns[0][row].Value;
        Deviation error = Deviation.Worst(
            columns[0].Select((point, row) => _goal.ReferenceResponse.At(point.Hertz, Measured(row)))
        );
        return Check.Follows(
            run.Name,
            Invariant($"{columns[0].Count} frequencies in {run.Description} are"),
            error,
            _goal.Decades,
            _goal.ToleranceDb
        );
    }

    public Check JudgeStep(ToolRun run, ToolResult result) =>
        StepTrial.Judge(
            run,
            result,
            bench.StepSeconds,
            bench.Step(StepSamples),
            "the built-in simulator",
            circuit.MaxSeconds < _goal.Port.SettlingSeconds ? MinStepVolts : 0
        );
}
