using FilterGen.Design.Fractional;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Circuits.TwoPorts;

/// <summary>SPICE's LTRA element, which is exact at every frequency but takes no conductance.</summary>
internal sealed class LossyLine(TwoPortGoal goal, Line exact) : TwoPortCircuit(goal)
{
    /// <summary>With its values as printed.</summary>
    public Line Line { get; } =
        exact with
        {
            PerMetre = exact.PerMetre.Map(value => Netlist.AsPrinted(value)),
            Metres = Netlist.AsPrinted(exact.Metres),
        };

    public override string Topology => "ltra";

    public override string Summary => "one LTRA line";

    public override ImmutableArray<PartGroup> Groups => [];

    /// <summary>ngspice takes exp(R t / 2 L) on its own, which overflows past 709.</summary>
    public override double MaxSeconds =>
        Line.PerMetre is { Resistance: > 0, Inductance: > 0 } line
            ? 1400 * line.Inductance / line.Resistance
            : base.MaxSeconds;

    public override PortValues At(Jet s) => Line.At(s);

    protected override Func<double, double> TimeResponse(Excitation excitation) => Line.TimeResponse(excitation);
}
