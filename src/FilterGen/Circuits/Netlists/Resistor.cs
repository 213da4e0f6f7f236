using System.Numerics;

namespace FilterGen.Circuits.Netlists;

/// <summary>A resistor, whose value is in ohms.</summary>
internal sealed record Resistor(string Name, string From, string To, double Value) : PassivePart(Name, From, To, Value)
{
    public override string Noun => "resistor";

    public override string Unit => "ohm";

    protected override Complex Impedance(Complex s) => Value;
}
