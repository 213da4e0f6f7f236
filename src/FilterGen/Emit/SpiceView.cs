using FilterGen.Circuits;
using FilterGen.Design;
using FilterGen.Numerics;

namespace FilterGen.Emit;

/// <summary>One arm of a ladder: a comment with its values as people write them, and its lines of SPICE.</summary>
internal sealed record ArmView(string Comment, ImmutableArray<string> Cards);

/// <summary>An .ac analysis.</summary>
/// <param name="Arguments">What follows <c>.ac</c>.</param>
/// <param name="Points">How many frequencies it gives.</param>
internal sealed record Sweep(string Arguments, int Points);

/// <summary>What the SPICE templates show.</summary>
internal sealed class SpiceView(string name, FilterDesign filter, Circuit circuit)
{
    private const int PointsPerDecade = 100;
    private const int EdgePoints = 1001;

    private readonly Netlist _netlist = circuit.Netlist;

    public string Name => name;

    /// <summary>ngspice reads the word gnd as node 0 wherever it stands.</summary>
    public string Subcircuit => name.Equals("gnd", StringComparison.OrdinalIgnoreCase) ? name + "_filter" : name;

    public ImmutableArray<string> Banner => Commentary.Filter(name, filter, circuit.Design);

    public string Terminations => $"a source of {Quantity.Ohms(_netlist.SourceOhms)} and a load of {Quantity.Ohms(_netlist.LoadOhms)}";

    public string SourceOhms => Netlist.Print(_netlist.SourceOhms);

    public string LoadOhms => Netlist.Print(_netlist.LoadOhms);

    /// <summary>The source voltage that makes V(out) the response.</summary>
    public string Amplitude => Netlist.Print(2 * Math.Sqrt(_netlist.SourceOhms / _netlist.LoadOhms));

    public bool NeedsLink => _netlist.LoadNode != Netlist.Output;

    public ImmutableArray<ArmView> Arms =>
    [
        .. _netlist.Elements.GroupBy(element => element.Arm).Select(arm => new ArmView(
            $"{_netlist.Ladder.PlacementOf(arm.Key)} arm: {string.Join(", ", arm.Select(e => $"{e.Name} = {Quantity.WithUnit(e.Value, e.Unit, 4)}"))}",
            [.. arm.Select(e => $"{e.Name} {e.From} {e.To} {Netlist.Print(e.Value)}")])),
    ];

    /// <summary>Whole decades well past both sides, then the band edges closely.</summary>
    public ImmutableArray<Sweep> Sweeps
    {
        get
        {
            FrequencyRange view = FrequencyGrid.View(circuit.Design, filter.Mask);
            int first = (int)Math.Floor(Math.Log10(view.Low)) - 1, last = (int)Math.Ceiling(Math.Log10(view.High)) + 1;
            FrequencyRange close = filter.Band.EdgeCount() == 2 ? view : new(view.Low * 5, view.High / 5);
            return
            [
                new(Invariant($"dec {PointsPerDecade} 1e{first} 1e{last}"), ((last - first) * PointsPerDecade) + 1),
                new(Invariant($"lin {EdgePoints} {Netlist.Print(close.Low)} {Netlist.Print(close.High)}"), EdgePoints),
            ];
        }
    }
}
