using System.Numerics;
using FilterGen.BackEnds.Spice.Common;
using FilterGen.Circuits;
using FilterGen.Circuits.Ladders;
using FilterGen.Circuits.Netlists;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Spice.Ladders;

/// <summary>Compares a ladder with its design and its limits.</summary>
internal sealed class LadderChecks(LadderCircuit circuit, LadderAnalysis analysis, LadderBench bench) : CircuitChecks
{
    private const double ToleranceDb = 0.002;
    private const double FloorDb = -100;

    // Smaller figures are rounding, which differs between machines.
    private const double MinShownDb = 1e-6;

    // Two solvers of the same printed values agree far closer than this, so it shows a part changed in its sixth digit.
    private const double SolverToleranceVolts = 2e-7;

    private const int StepSamples = 400;

    protected override ImmutableArray<Sweep> Sweeps => bench.Sweeps;

    protected override ImmutableArray<string> Variables => ["V(out)"];

    protected override string SimulatorName => "nodal analysis of the designed parts";

    private CircuitOptions Options => circuit.Options;

    /// <summary>Without a series the circuit is the one that its limits lie around, and could not miss them.</summary>
    private bool ChecksStandardValues =>
        Options.Series is not null
        && (Options.ToleranceDb is not null || analysis.PassbandDeviationDb > CircuitOptions.GrossErrorDb);

    public override IEnumerable<Check> RunBuiltIn()
    {
        if (circuit.Exact is { } exact)
        {
            yield return CheckSynthesis(exact);
        }

        if (!Options.IsIdeal)
        {
            yield return CheckModel(circuit.Model);
        }

        if (analysis.Fit is { } fit)
        {
            string remedy = fit.IsMet ? "" : $". Relax the mask, or use {Remedies()}.";
            yield return Check.That("response", fit.IsMet, fit + remedy);
        }
        else if (ChecksStandardValues)
        {
            bool holds = analysis.Usage <= 1;
            string remedy = holds ? "" : ". Use a finer series, or set a wider tolerance.";
            yield return Check.That("response", holds, LadderText.CostOfStandardValues(circuit, analysis) + remedy);
        }
    }

    /// <summary>Whether the fast model, on which the choice of parts and the yield rest, is of this circuit.</summary>
    public Check CheckModel(ChainModel model)
    {
        (bool holds, string detail) = CompareWithSimulator(circuit.Limits.Hertz.Zip(circuit.Limits.Decibels(model)));
        return Check.That("analysis", holds, $"the chain model that chose the parts is {detail}");
    }

    protected override StepExpectation ExpectedStep() =>
        new(bench.StepSeconds, circuit.Simulator.TimeResponse(Excitation.Step, StepSamples), "nodal analysis");

    protected override Complex ExpectedOutput(Complex s) => circuit.Simulator.Transfer(s);

    /// <summary>Nodal analysis gives no number at the very resonance of a lossless arm, which is no fault.</summary>
    protected override bool Agrees(Complex volts, Complex expected)
    {
        double difference = (volts - expected).Magnitude;
        return difference <= SolverToleranceVolts || double.IsNaN(difference);
    }

    protected override string? FindGrossFault(ToolRun run, AcTrace output)
    {
        (bool holds, string detail) = CompareSweep(output);
        return holds ? null : $"{run.Description} is {detail}";
    }

    protected override Check JudgeResponse(ToolRun run, ImmutableArray<AcTrace> traces)
    {
        AcTrace output = traces[0];
        string detail = Invariant($"{output.Points.Count} frequencies in {run.Description} are ");
        detail += CompareSweep(output).Detail;
        if (Options.IsIdeal || circuit.Filter.Mask is not { } mask)
        {
            return Check.That(run.Name, true, detail);
        }

        var withoutOffset = Decibels(output).Select(point => (point.Hertz, point.Db - circuit.OffsetDb));
        MaskFit fit = mask.Measure([.. withoutOffset]).Excusing(Options.InsertionLossDb);
        return Check.That(run.Name, fit.IsMet, $"{detail}; {fit}");
    }

    private static IEnumerable<(double Hertz, double Db)> Decibels(AcTrace trace) =>
        trace.Points.Select(point => (point.Hertz, 20 * Math.Log10(point.Value.Magnitude)));

    private Check CheckSynthesis(WiredLadder exact)
    {
        NetlistFilter simulator = exact.Terminated(circuit.Design);
        var response = circuit.Design.Grid.Select(hertz => (hertz, simulator.At(hertz).MagnitudeDb));
        (bool holds, string detail) = CompareWithDesign(response);
        string condition = Options.IsIdeal ? "" : "with exact, lossless parts, ";
        return Check.That("design", holds, $"{condition}nodal analysis is {detail}");
    }

    private string Remedies()
    {
        if (circuit.Choice.LossesBreakLimits)
        {
            return "parts of higher Q; or set insertion_loss, if the whole passband may be lower";
        }

        List<string> remedies = [];
        if (Options.Series is { Name: not "E192" })
        {
            remedies.Add("a finer series");
        }

        if (Options.Topology == Topology.Coupled)
        {
            remedies.Add("the plain ladder");
        }

        remedies.Add("a higher order");
        return string.Join(", or ", remedies);
    }

    private Comparison CompareSweep(AcTrace output) =>
        Options.IsIdeal ? CompareWithDesign(Decibels(output)) : CompareWithSimulator(Decibels(output));

    private Comparison CompareWithDesign(IEnumerable<(double Hertz, double Db)> response) =>
        Compare(response, hertz => circuit.Design.At(hertz).MagnitudeDb + circuit.OffsetDb, "the design");

    private Comparison CompareWithSimulator(IEnumerable<(double Hertz, double Db)> response) =>
        Compare(response, hertz => circuit.Simulator.At(hertz).MagnitudeDb, "nodal analysis");

    /// <summary>Below the floor, only a response that rises above it counts.</summary>
    private Comparison Compare(
        IEnumerable<(double Hertz, double Db)> response,
        Func<double, double> expectedDb,
        string source
    )
    {
        double floorDb = FloorDb + Math.Min(circuit.OffsetDb, 0);
        double Error(double hertz, double db) => Math.Abs(Math.Max(db, floorDb) - Math.Max(expectedDb(hertz), floorDb));
        (double worstHz, double worstDb) = response
            .Select(point => (point.Hertz, Error: Error(point.Hertz, point.Db)))
            .MaxBy(point => double.IsNaN(point.Error) ? double.PositiveInfinity : point.Error);

        string limit = Invariant($"(at most {ToleranceDb})");
        if (worstDb <= ToleranceDb)
        {
            string shown = Quantity.Rounded(Math.Max(worstDb, MinShownDb), 2);
            return new(Holds: true, Invariant($"within {shown} dB of {source} down to {FloorDb} dB {limit}"));
        }

        return new(Holds: false, $"{Quantity.Decibels(worstDb)} from {source} at {Quantity.Hertz(worstHz)} {limit}");
    }

    /// <summary>Whether two responses agree, and a phrase that says how well.</summary>
    private readonly record struct Comparison(bool Holds, string Detail);
}
