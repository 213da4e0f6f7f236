using System.Numerics;
using FilterGen.Circuits.Netlists;
using FilterGen.Design.Fractional;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Circuits.TwoPorts;

/// <summary>A line as a row of equal tee cells. The error in its exponent g is about g^3 / (24 cells^2).</summary>
internal sealed class LineLadder(TwoPortGoal goal, Line line, int cells) : TwoPortCircuit(goal)
{
    public const int MaxCells = 10_000;

    private const string Middle = "middle";

    // These are half of a cell's series arm, and the whole of its shunt arm.
    private readonly double _ohms = SpiceNumber.AsPrinted(line.Totals.Resistance / cells / 2);
    private readonly double _henries = SpiceNumber.AsPrinted(line.Totals.Inductance / cells / 2);
    private readonly double _leakOhms =
        line.Totals.Conductance > 0 ? SpiceNumber.AsPrinted(cells / line.Totals.Conductance) : double.PositiveInfinity;
    private readonly double _farads = SpiceNumber.AsPrinted(line.Totals.Capacitance / cells);

    public override int? CellCount => cells;

    public override string Topology => "cells";

    public override string Summary => $"a ladder of {Quantity.Count(cells, "cell")}";

    public override ImmutableArray<PartGroup> Groups
    {
        get
        {
            string comment = $"A tee for {Quantity.WithUnit(line.Metres / cells, "m", 4)} of the line.";
            IEnumerable<PassivePart> first = SeriesArm("1", Netlist.Input, Middle);
            IEnumerable<PassivePart> second = SeriesArm("3", Middle, Netlist.Output);
            return [new PartGroup(comment, [.. first, .. ShuntArm(), .. second])];
        }
    }

    /// <summary>
    /// The fewest cells that give the filter's quantity, and also the line's propagation, so that other ends will do
    /// too.
    /// </summary>
    public static LineLadder Shortest(TwoPortGoal goal, Line line)
    {
        var exactPropagation = new AnalogResponse(line with { Quantity = PortQuantity.ImageTransfer }, goal.Band);
        ReferenceResponse propagation = ReferenceResponse.Sample(exactPropagation, goal.Decades);
        bool Suffices(int count)
        {
            var ladder = new LineLadder(goal, line, count);
            return propagation.Measure(ladder.PropagationAt).ToleranceDb <= goal.AimDb && ladder.KeepsAim();
        }

        if (!Suffices(MaxCells))
        {
            throw goal.Refusal(Invariant($"no ladder of up to {MaxCells} cells"));
        }

        // This bisects the logarithm of the count.
        int failing = 0;
        int passing = MaxCells;
        while (passing - failing > 1)
        {
            int middle = Math.Max((int)Math.Sqrt((double)failing * passing), failing + 1);
            if (Suffices(middle))
            {
                passing = middle;
            }
            else
            {
                failing = middle;
            }
        }

        return new LineLadder(goal, line, passing);
    }

    /// <summary>The node after so many cells of a row.</summary>
    public static string JointAfter(int cell, int cellCount)
    {
        if (cell == 0)
        {
            return Netlist.Input;
        }

        return cell == cellCount ? Netlist.Output : Invariant($"n{cell}");
    }

    /// <summary>A symmetric cell has the image impedance of the whole row.</summary>
    public override PortValues At(Jet s)
    {
        ChainMatrix half = ChainMatrix.Series(_ohms + s.Times(_henries));
        ChainMatrix shunt = ChainMatrix.Shunt((1 / _leakOhms) + s.Times(_farads));
        PortValues cell = (half * shunt * half).WithImages();
        return cell with { Chain = cell.Chain.Power(cells), ImageTransfer = cell.ImageTransfer.Pow(cells) };
    }

    /// <summary>Expands the cells as SPICE does a subcircuit, whose inner names get that of the instance.</summary>
    protected override IEnumerable<Component> Components()
    {
        PassivePart[] parts = [.. Parts];
        for (int cell = 1; cell <= cells; cell++)
        {
            string instance = Invariant($"X{cell}.");
            string Node(string inner) =>
                inner switch
                {
                    Netlist.Input => JointAfter(cell - 1, cells),
                    Netlist.Output => JointAfter(cell, cells),
                    Netlist.Reference => inner,
                    _ => instance + inner,
                };

            foreach (PassivePart part in parts)
            {
                yield return part with
                {
                    Name = instance + part.Name,
                    From = Node(part.From),
                    To = Node(part.To),
                };
            }
        }
    }

    protected override Func<double, double> TimeResponse(Excitation excitation)
    {
        double cutoffRadians = _henries > 0 ? 2 * cells / line.DelaySeconds : 0;
        return LumpedResponse(excitation, cutoffRadians);
    }

    private Complex PropagationAt(double hertz) =>
        At(new Jet(new Complex(0, Math.Tau * hertz), 1)).ImageTransfer.UnscaledValue;

    private IEnumerable<PassivePart> SeriesArm(string label, string from, string to)
    {
        bool hasBoth = _ohms > 0 && _henries > 0;
        string joint = $"n{label}";
        if (_ohms > 0)
        {
            yield return new Resistor($"R{label}", from, hasBoth ? joint : to, _ohms);
        }

        if (_henries > 0)
        {
            yield return new Inductor($"L{label}", hasBoth ? joint : from, to, _henries);
        }
    }

    private IEnumerable<PassivePart> ShuntArm()
    {
        if (double.IsFinite(_leakOhms))
        {
            yield return new Resistor("R2", Middle, Netlist.Reference, _leakOhms);
        }

        yield return new Capacitor("C2", Middle, Netlist.Reference, _farads);
    }
}
