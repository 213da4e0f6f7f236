using FilterGen.BackEnds.Spice.Common;
using FilterGen.Circuits.Netlists;
using FilterGen.Circuits.TwoPorts;
using FilterGen.Design.Fractional;
using FilterGen.Design.Requests;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Spice.TwoPorts;

/// <summary>What the templates of a line or a fractional section show.</summary>
internal sealed class TwoPortView(string name, string? dialect, TwoPortBench bench) : CircuitView(name, dialect)
{
    private const int TimeSteps = 4000;

    // The share of the nominal resistance that is too small to matter.
    private const double LoopOhmsShare = 1e-12;

    private readonly TwoPortCircuit _circuit = bench.Circuit;

    public ImmutableArray<PartGroupView> Groups =>
        [.. _circuit.Groups.Select(group => PartGroupView.Of(group.Comment, group.Parts))];

    /// <summary>LTRA's parameters; null for another circuit.</summary>
    public string? Ltra => _circuit.Ltra is { } line ? ParametersOf(line) : null;

    /// <summary>The name and the two nodes of each cell of a row; none for another circuit.</summary>
    public IReadOnlyList<string> Cells => [.. CellInstances(_circuit.CellCount ?? 0)];

    /// <summary>The network for a matched end; null where no end needs one.</summary>
    public PartGroupView? Match
    {
        get
        {
            if (bench.Match is not { } match)
            {
                return null;
            }

            string band = ReferenceResponse.Describe(_circuit.Goal.Decades);
            return PartGroupView.Of(
                $"The line's surge impedance {band}, for a matched end.",
                match.Wire("m", "a", "b")
            );
        }
    }

    /// <summary>A resistance too small to matter, with which LTspice can solve a loop of inductors.</summary>
    public string LoopOhms => Quantity.Rounded(LoopOhmsShare * NominalOhms, 1);

    public string Ends => bench.Ends.ToString();

    public bool HasSource => bench.Ends.SourceOhms != 0;

    public bool HasLoad => bench.Ends.LoadOhms != double.PositiveInfinity;

    /// <summary>Null where the source is the match.</summary>
    public string? SourceOhms => bench.Ends.SourceOhms is { } ohms ? SpiceNumber.Print(ohms) : null;

    /// <summary>Null where the load is the match.</summary>
    public string? LoadOhms => bench.Ends.LoadOhms is { } ohms ? SpiceNumber.Print(ohms) : null;

    /// <summary>What feeds the open and the shorted copy; null where there are none.</summary>
    public string? ProbeOhms => bench.HasProbes ? SpiceNumber.Print(NominalOhms, TwoPortBench.RoughDigits) : null;

    private double NominalOhms => _circuit.Goal.Port.NominalOhms;

    public static TwoPortView Make(
        string name,
        string? dialect,
        FilterRequest filter,
        TwoPortBench bench,
        TwoPortAnalysis analysis
    )
    {
        // The facts of a line or a section are its given values, which the circuit stands for.
        TwoPortGoal goal = bench.Circuit.Goal;
        string reference = $"the exact response {ReferenceResponse.Describe(goal.Band)}";
        IEnumerable<Fact> facts = filter.Facts(goal.Exact).Append(FidelityFact(analysis.FidelityDb, reference));
        return new TwoPortView(name, dialect, bench)
        {
            Banner = BannerOf(name, filter.Headline(goal.Exact), facts),
            Remarks = [.. RemarksOn(bench, analysis, reference)],
            Sweeps = bench.Sweeps,
            Step = new StepView(
                End: SpiceNumber.Print(bench.StepSeconds),
                Longest: SpiceNumber.Print(bench.StepSeconds / TimeSteps, TwoPortBench.RoughDigits),
                Rise: SpiceNumber.Print(bench.RiseSeconds)
            ),
        };
    }

    private static IEnumerable<string> RemarksOn(TwoPortBench bench, TwoPortAnalysis analysis, string reference)
    {
        if (bench.Circuit.Ltra is null)
        {
            yield return $"It is {bench.Circuit.Summary}, all passive.";
            yield return $"It is within {analysis.Error} of {reference}.";
            yield break;
        }

        yield return "It is SPICE's lossy line, which is exact at every frequency.";
        if (bench.TimeLimit is { } timeLimit)
        {
            yield return timeLimit;
        }
    }

    private static string ParametersOf(TransmissionLine line)
    {
        string r = SpiceNumber.Print(line.PerMetre.Resistance);
        string l = SpiceNumber.Print(line.PerMetre.Inductance);
        string c = SpiceNumber.Print(line.PerMetre.Capacitance);
        return $"r={r} l={l} g=0 c={c} len={SpiceNumber.Print(line.Metres)}";
    }

    private static IEnumerable<string> CellInstances(int count)
    {
        for (int cell = 1; cell <= count; cell++)
        {
            string from = LineLadder.JointAfter(cell - 1, count);
            string to = LineLadder.JointAfter(cell, count);
            yield return Invariant($"X{cell} {from} {to}");
        }
    }
}
