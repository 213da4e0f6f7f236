using System.Numerics;
using FilterGen.Design.Fractional;
using FilterGen.Numerics;

namespace FilterGen.Circuits.Netlists;

/// <summary>
/// A lossy line over the reference node, like SPICE's LTRA. Both its currents flow into it. With its whole series
/// impedance Z and shunt admittance Y, its exponent is g = sqrt(Z Y) and its surge impedance is Z0 = sqrt(Z / Y).
/// </summary>
internal sealed record TransmissionLine(string Name, string From, string To, LineTotals PerMetre, double Metres)
    : Component(Name)
{
    public override ImmutableArray<string> Nodes => [From, To];

    public override int BranchCurrents => 2;

    public override void Stamp(IEquations equations, ReadOnlySpan<int> unknowns, Complex s)
    {
        equations.Add(rows: new IndexPair(unknowns[0]), columns: new IndexPair(unknowns[2]), 1);
        equations.Add(rows: new IndexPair(unknowns[1]), columns: new IndexPair(unknowns[3]), 1);
        StampOwnEquations(equations, unknowns, s, factor => factor.UnscaledValue);
    }

    public override void StampDerivative(IEquations equations, ReadOnlySpan<int> unknowns, Complex s) =>
        StampOwnEquations(equations, unknowns, s, factor => factor.Slope * Math.Exp(factor.LogScale));

    /// <summary>V1 = cosh(g) V2 - Z sinh(g)/g I2, and I1 = Y sinh(g)/g V2 - cosh(g) I2.</summary>
    private static Jet[][] ChainEquations(Jet series, Jet shunt, Jet g)
    {
        Jet cosh = g.Cosh();
        Jet sinhOverG = g.Sinh() / g;
        Jet[] voltage = [1, -cosh, 0, series * sinhOverG];
        Jet[] current = [0, -shunt * sinhOverG, 1, cosh];
        return [voltage, current];
    }

    /// <summary>The wave that leaves an end entered the other: V1 - Z0 I1 = exp(-g) (V2 + Z0 I2), and back.</summary>
    private static Jet[][] WaveEquations(Jet surge, Jet g)
    {
        Jet propagation = (-g).Exp();
        Jet[] backward = [1, -propagation, -surge, -propagation * surge];
        Jet[] forward = [-propagation, 1, -propagation * surge, -surge];
        return [backward, forward];
    }

    /// <summary>Adds the value, or the derivative, of each factor in the line's two equations.</summary>
    private void StampOwnEquations(
        IEquations equations,
        ReadOnlySpan<int> unknowns,
        Complex s,
        Func<Jet, Complex> select
    )
    {
        foreach ((int index, Jet[] factors) in OwnEquations(new Jet(s, 1)).Index())
        {
            var row = new IndexPair(unknowns[2 + index]);
            for (int column = 0; column < factors.Length; column++)
            {
                equations.Add(row, new IndexPair(unknowns[column]), select(factors[column]));
            }
        }
    }

    /// <summary>The factors of V1, V2, I1 and I2, in two sums that are zero.</summary>
    private Jet[][] OwnEquations(Jet s)
    {
        LineTotals totals = PerMetre.Map(value => value * Metres);
        Jet series = totals.Impedance(s);
        Jet shunt = totals.Admittance(s);
        Jet g = series.Sqrt() * shunt.Sqrt();

        // The chain matrix of a long line overflows, and the two waves on a very short one are hard to tell apart.
        bool isShort = g.UnscaledValue.Magnitude < 1;
        return isShort ? ChainEquations(series, shunt, g) : WaveEquations(series.Sqrt() / shunt.Sqrt(), g);
    }
}
