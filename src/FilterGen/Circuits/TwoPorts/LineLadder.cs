using FilterGen.Design.Fractional;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Circuits.TwoPorts;

/// <summary>A line as a row of equal tee cells. The error in its exponent g is about g^3 / (24 cells^2).</summary>
internal sealed class LineLadder(TwoPortGoal goal, Line line, int cells) : TwoPortCircuit(goal)
{
    public const int MaxCells = 10_000;

    // Half of a cell's series arm, and the whole of its shunt arm.
    private readonly double _ohms = Netlist.AsPrinted(line.Totals.Resistance / cells / 2);
    private readonly double _henries = Netlist.AsPrinted(line.Totals.Inductance / cells / 2);
    private readonly double _leakOhms =
        line.Totals.Conductance > 0 ? Netlist.AsPrinted(cells / line.Totals.Conductance) : double.PositiveInfinity;
    private readonly double _farads = Netlist.AsPrinted(line.Totals.Capacitance / cells);

    public int Cells => cells;

    public override string Topology => "cells";

    public override string Summary => $"a ladder of {Quantity.Count(cells, "cell")}";

    public override ImmutableArray<PartGroup> Groups =>
        [
            new(
                $"A tee for {Quantity.WithUnit(line.Metres / cells, "m", 4)} of the line.",
                [
                    .. Arm("1", Netlist.Input, "middle"),
                    .. Shunt.Where(part => double.IsFinite(part.Value)),
                    .. Arm("3", "middle", Netlist.Output),
                ]
            ),
        ];

    private WiredPart[] Shunt =>
        [new("R2", "middle", Netlist.Reference, _leakOhms), new("C2", "middle", Netlist.Reference, _farads)];

    /// <summary>
    /// The fewest cells that give the filter's quantity, and also the line's propagation, so that other ends will do
    /// too.
    /// </summary>
    public static LineLadder Shortest(TwoPortGoal goal, Line line)
    {
        var propagation = new ReferenceResponse(
            new AnalogResponse(line with { Quantity = PortQuantity.ImageTransfer }, goal.Band),
            goal.Decades
        );
        bool Suffices(int count) =>
            new LineLadder(goal, line, count) is var ladder
            && propagation
                .Measure(hertz => ladder.At(new(new(0, Math.Tau * hertz), 1)).ImageTransfer.UnscaledValue)
                .ToleranceDb <= goal.AimDb
            && ladder.Follows;

        (int failing, int passing) = Suffices(MaxCells)
            ? (0, MaxCells)
            : throw goal.Refusal(Invariant($"no ladder of up to {MaxCells} cells"));
        while (passing - failing > 1)
        {
            int middle = Math.Max((int)Math.Sqrt((double)failing * passing), failing + 1);
            (failing, passing) = Suffices(middle) ? (failing, middle) : (middle, passing);
        }

        return new(goal, line, passing);
    }

    /// <summary>A symmetric cell has the image impedance of the whole row.</summary>
    public override PortValues At(Jet s)
    {
        ChainMatrix half = ChainMatrix.Series(_ohms + s.Times(_henries));
        PortValues cell = (half * ChainMatrix.Shunt((1 / _leakOhms) + s.Times(_farads)) * half).WithImages();
        return cell with { Chain = cell.Chain.Power(cells), ImageTransfer = cell.ImageTransfer.Pow(cells) };
    }

    protected override Func<double, double> TimeResponse(Excitation excitation) =>
        LumpedResponse(excitation, _henries > 0 ? 2 * cells / line.DelaySeconds : 0);

    private IEnumerable<WiredPart> Arm(string label, string from, string to)
    {
        string joint =
            _ohms == 0 ? from
            : _henries == 0 ? to
            : $"n{label}";
        return new WiredPart[] { new($"R{label}", from, joint, _ohms), new($"L{label}", joint, to, _henries) }.Where(
            part => part.Value > 0
        );
    }
}
