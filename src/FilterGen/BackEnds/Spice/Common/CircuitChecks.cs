using System.Numerics;
using FilterGen.Design.Fractional;
using FilterGen.Numerics;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Spice.Common;

/// <summary>
/// The checks of a circuit: first by the built-in simulators, then from a SPICE simulator's results. A sweep must have
/// all the bench's frequencies, must agree with the built-in simulator, and must then meet the specification.
/// </summary>
internal abstract class CircuitChecks
{
    /// <summary>The analyses that the AC bench asks for.</summary>
    protected abstract ImmutableArray<Sweep> Sweeps { get; }

    /// <summary>The variables to read from the AC bench, as messages spell them. V(out) comes first.</summary>
    protected abstract ImmutableArray<string> Variables { get; }

    /// <summary>What a message calls the source of <see cref="ExpectedOutput"/>.</summary>
    protected abstract string SimulatorName { get; }

    /// <summary>The checks that need no outside tool. They include nodal analysis of the circuit's netlist.</summary>
    public abstract IEnumerable<Check> RunBuiltIn();

    /// <summary>Judges the raw file that a SPICE simulator gave for one of the benches.</summary>
    public Check Judge(ToolRun run, ToolResult result) =>
        run.Bench == Bench.Step ? StepCheck.Judge(run, result, ExpectedStep()) : JudgeSweep(run, result);

    protected abstract StepExpectation ExpectedStep();

    /// <summary>V(out) in the AC bench, by the built-in simulator.</summary>
    protected abstract Complex ExpectedOutput(Complex s);

    /// <summary>Whether two solvers of the same printed values are as close as they should be.</summary>
    protected abstract bool Agrees(Complex volts, Complex expected);

    /// <summary>A fault that says more than a difference in volts would, in a clause; null if there is none.</summary>
    protected virtual string? FindGrossFault(ToolRun run, AcTrace output) => null;

    /// <summary>Holds a complete and agreeing sweep to the specification.</summary>
    /// <param name="run">The simulator that ran.</param>
    /// <param name="traces">Its results for each of <see cref="Variables"/>.</param>
    protected abstract Check JudgeResponse(ToolRun run, ImmutableArray<AcTrace> traces);

    /// <summary>Says where a solver's V(out) first leaves the expected one; null if it never does.</summary>
    protected string? FindDisagreement(string solver, AcTrace output, Func<Complex, Complex> expectedOutput)
    {
        foreach ((double hertz, Complex volts) in output.Points)
        {
            Complex expected = expectedOutput(new Complex(0, Math.Tau * hertz));
            if (!Agrees(volts, expected))
            {
                string difference = Quantity.Rounded((volts - expected).Magnitude, 2);
                return $"at {Quantity.Hertz(hertz)}, {solver} differs by {difference} V from {SimulatorName}";
            }
        }

        return null;
    }

    private Check JudgeSweep(ToolRun run, ToolResult result)
    {
        if (result.Failure is { } failure)
        {
            return Check.That(run.Name, false, failure);
        }

        ImmutableArray<AcTrace> traces = [.. Variables.Select(variable => AcTrace.Read(result, variable))];
        AcTrace output = traces[0];
        string? fault = traces.Select(trace => FindGap(run, trace, output)).FirstOrDefault(gap => gap is not null)
            ?? FindGrossFault(run, output)
            ?? FindDisagreement(run.Description, output, ExpectedOutput);
        return fault is null ? JudgeResponse(run, traces) : Check.That(run.Name, false, fault);
    }

    /// <summary>Says which frequencies a trace lacks, as a fault can hide at any of them; null if none.</summary>
    private string? FindGap(ToolRun run, AcTrace trace, AcTrace output)
    {
        int count = trace.Points.Count;
        int wanted = Sweeps.Sum(sweep => sweep.Points);
        if (count < wanted - Sweep.MaxLostPoints)
        {
            return Invariant($"{run.Description} gave {trace.Variable} at {count} frequencies, ")
                + Invariant($"and the bench should ask for {wanted}");
        }

        IEnumerable<double> frequencies = trace.Points.Select(point => point.Hertz);
        if (Sweeps.FirstOrDefault(sweep => !sweep.IsCoveredBy(frequencies)) is { } missed)
        {
            return Invariant($"{run.Description} did not give {trace.Variable} at the {missed.Points} frequencies ")
                + $"{ReferenceResponse.Describe(missed.Hertz)} that the bench should ask for";
        }

        return count == output.Points.Count ? null : $"{run.Description} gave {trace.Variable} at other frequencies";
    }
}
