using FilterGen.Circuits.Netlists;
using FilterGen.Design.Fractional;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Circuits.TwoPorts;

/// <summary>SPICE's LTRA element, which is exact at every frequency but takes no conductance.</summary>
internal sealed class LossyLine(TwoPortGoal goal, Line exact) : TwoPortCircuit(goal)
{
    // ngspice takes exp(R t / 2 L) on its own, which overflows past 709. This is the limit on R t / L.
    private const double MaxTimeConstants = 1400;

    private readonly Line _printed = exact with
    {
        PerMetre = exact.PerMetre.Map(value => SpiceNumber.AsPrinted(value)),
        Metres = SpiceNumber.AsPrinted(exact.Metres),
    };

    public override string Topology => "ltra";

    public override string Summary => "one LTRA line";

    public override ImmutableArray<PartGroup> Groups => [];

    public override TransmissionLine Ltra =>
        new("O1", Netlist.Input, Netlist.Output, _printed.PerMetre, _printed.Metres);

    public override double MaxSeconds =>
        _printed.PerMetre is { Resistance: > 0, Inductance: > 0 } line
            ? MaxTimeConstants * line.Inductance / line.Resistance
            : base.MaxSeconds;

    public override PortValues At(Jet s) => _printed.At(s);

    protected override IEnumerable<Component> Components() => [Ltra];

    protected override Func<double, double> TimeResponse(Excitation excitation) => _printed.TimeResponse(excitation);
}
