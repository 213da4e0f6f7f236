using FilterGen.Circuits.Netlists;
using FilterGen.Numerics;

namespace FilterGen.Circuits.TwoPorts;

/// <summary>A resistor and an inductance or a capacitance. A value of 0 is a part that the cell lacks.</summary>
internal readonly record struct FosterCell(double Ohms, double Value);

/// <summary>
/// A passive network with two ends, of resistors and one kind of reactance. Its cells stand in series, each a resistor
/// beside a reactance; or side by side, each a resistor in series with one.
/// </summary>
internal sealed record FosterNetwork(bool InSeries, PartKind Kind, ImmutableArray<FosterCell> Cells)
{
    /// <summary>Makes a network with its values rounded as a netlist prints them.</summary>
    public static FosterNetwork Printed(bool inSeries, PartKind kind, IEnumerable<FosterCell> cells)
    {
        static FosterCell Rounded(FosterCell cell) =>
            new(SpiceNumber.AsPrinted(cell.Ohms), SpiceNumber.AsPrinted(cell.Value));

        return new FosterNetwork(inSeries, kind, [.. cells.Select(Rounded)]);
    }

    public static FosterNetwork OfOnePart(PartKind kind, double value) =>
        Printed(inSeries: true, kind, [new FosterCell(Ohms: 0, value)]);

    public Jet Impedance(Jet s)
    {
        Jet sum = 0;
        foreach (FosterCell cell in Cells)
        {
            Jet impedance = CellImpedance(cell, s);
            sum += InSeries ? impedance : 1 / impedance;
        }

        return InSeries ? sum : 1 / sum;
    }

    /// <param name="label">Tells this network's parts and nodes from any other's.</param>
    /// <param name="from">The node at one end.</param>
    /// <param name="to">The node at the other end.</param>
    public IEnumerable<PassivePart> Wire(string label, string from, string to)
    {
        string Node(int cell) => Invariant($"n{label}_{cell}");
        foreach ((int index, FosterCell cell) in Cells.Index())
        {
            string cellLabel = Cells.Length == 1 ? label : Invariant($"{label}_{index}");
            string start = InSeries && index > 0 ? Node(index) : from;
            string end = InSeries && index < Cells.Length - 1 ? Node(index + 1) : to;
            bool hasMiddle = !InSeries && cell is { Ohms: > 0, Value: > 0 };
            if (cell.Ohms > 0)
            {
                yield return new Resistor($"R{cellLabel}", start, hasMiddle ? Node(index) : end, cell.Ohms);
            }

            if (cell.Value > 0)
            {
                yield return ReactivePart.Of(Kind, cellLabel, hasMiddle ? Node(index) : start, end, cell.Value);
            }
        }
    }

    private Jet CellImpedance(FosterCell cell, Jet s)
    {
        if (cell.Value == 0)
        {
            return cell.Ohms;
        }

        Jet reactance = Kind == PartKind.Inductor ? s.Times(cell.Value) : 1 / s.Times(cell.Value);
        if (cell.Ohms == 0)
        {
            return reactance;
        }

        return InSeries ? 1 / ((1 / cell.Ohms) + (1 / reactance)) : cell.Ohms + reactance;
    }
}
