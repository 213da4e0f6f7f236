using FilterGen.Circuits;
using FilterGen.Circuits.TwoPorts;
using FilterGen.Design.Fractional;
using FilterGen.Design.Requests;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Spice.Views;

/// <summary>What the templates of a line or a fractional section show.</summary>
internal sealed class TwoPortView(
    string name,
    FilterRequest filter,
    TwoPortCircuit circuit,
    TwoPortBench bench,
    string? dialect
)
{
    private const int PointsPerDecade = 200;
    private const int EvenPoints = 1001;
    private const int TimeSteps = 4000;

    public string Name => name;

    public string Subcircuit => SpiceNames.Subcircuit(name);

    public bool Ltspice => dialect == "ltspice";

    public IReadOnlyList<string> Banner => field ??= CircuitHeader.Of(name, filter, circuit);

    public ImmutableArray<string> Remarks =>
        circuit is LossyLine
            ?
            [
                "It is SPICE's lossy line, which is exact at every frequency.",
                .. new[] { circuit.TimeLimit }.OfType<string>(),
            ]
            :
            [
                $"It is {circuit.Summary}, all passive.",
                $"It is within {circuit.Error} of the exact response {ReferenceResponse.Describe(circuit.Goal.Band)}.",
            ];

    public ImmutableArray<PartGroup> Groups => circuit.Groups;

    /// <summary>LTRA's parameters; null for another circuit.</summary>
    public string? Ltra =>
        circuit is LossyLine { Line: { PerMetre: var (r, l, _, c) } line }
            ? $"r={Netlist.Print(r)} l={Netlist.Print(l)} g=0 c={Netlist.Print(c)} len={Netlist.Print(line.Metres)}"
            : null;

    /// <summary>The name and the two nodes of each cell of a ladder; none for another circuit.</summary>
    public IReadOnlyList<string> Cells =>
        field ??= (circuit as LineLadder)?.Cells is { } count
            ?
            [
                .. Enumerable
                    .Range(1, count)
                    .Select(i =>
                        Invariant($"X{i} {(i == 1 ? Netlist.Input : Invariant($"n{i - 1}"))} ")
                        + Invariant($"{(i == count ? Netlist.Output : Invariant($"n{i}"))}")
                    ),
            ]
            : [];

    /// <summary>Null where no end needs one.</summary>
    public PartGroup? Match =>
        bench.Match is { } match
            ? new(
                $"The line's surge impedance {ReferenceResponse.Describe(circuit.Goal.Decades)}, for a matched end.",
                [.. match.Wire("m", "a", "b")]
            )
            : null;

    /// <summary>A resistance too small to matter, with which LTspice can solve a loop of inductors.</summary>
    public string LoopOhms => Quantity.Rounded(1e-12 * circuit.Goal.Port.NominalOhms, 1);

    public string Ends => bench.Ends.ToString();

    public bool HasSource => bench.Ends.SourceOhms != 0;

    public bool HasLoad => bench.Ends.LoadOhms != double.PositiveInfinity;

    /// <summary>Null for the match.</summary>
    public string? SourceOhms => bench.Ends.SourceOhms is { } ohms ? Netlist.Print(ohms) : null;

    /// <inheritdoc cref="SourceOhms"/>
    public string? LoadOhms => bench.Ends.LoadOhms is { } ohms ? Netlist.Print(ohms) : null;

    /// <summary>What feeds the open and the shorted copy; null where there are none.</summary>
    public string? ProbeOhms => bench.HasProbes ? Netlist.Print(circuit.Goal.Port.NominalOhms, 3) : null;

    /// <summary>The band by decades, and for a line also evenly, as its ripples lie.</summary>
    public ImmutableArray<Sweep> Sweeps
    {
        get
        {
            (double low, double high) = circuit.Goal.Decades;
            (string ends, int points) = (
                $"{Netlist.Print(low)} {Netlist.Print(high)}",
                (int)(PointsPerDecade * Math.Log10(high / low))
            );
            var decades = new Sweep(Invariant($"dec {PointsPerDecade} {ends}"), points, circuit.Goal.Decades);
            Sweep even = Sweep.Even(circuit.Goal.Decades, EvenPoints);
            return points < PointsPerDecade ? [even]
                : circuit is SectionCircuit ? [decades]
                : [decades, even];
        }
    }

    /// <summary>The step bench's times: its end, its longest time step, and the rise of its source.</summary>
    public object Step =>
        new
        {
            End = Netlist.Print(bench.StepSeconds),
            Longest = Netlist.Print(bench.StepSeconds / TimeSteps, 3),
            Rise = Netlist.Print(bench.RiseSeconds),
        };
}
