using FilterGen.Numerics;

namespace FilterGen.Design.Fractional;

/// <summary>What a whole line, or a piece of it, has in all: ohms, henries, siemens and farads.</summary>
internal readonly record struct LineTotals(double Resistance, double Inductance, double Conductance, double Capacitance)
{
    public LineTotals Map(Func<double, double> change) =>
        new(change(Resistance), change(Inductance), change(Conductance), change(Capacitance));

    public Jet Impedance(Jet s) => Resistance + s.Times(Inductance);

    public Jet Admittance(Jet s) => Conductance + s.Times(Capacitance);
}
