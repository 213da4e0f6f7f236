using System.Numerics;

namespace FilterGen.Circuits.Netlists;

/// <summary>A capacitor, whose value is in farads.</summary>
internal sealed record Capacitor(string Name, string From, string To, double Value)
    : ReactivePart(Name, From, To, Value)
{
    public override PartKind Kind => PartKind.Capacitor;

    public override string Noun => "capacitor";

    public override string Unit => "F";

    protected override int Power => -1;

    protected override Complex Reactance(Complex s) => 1 / (s * Value);
}
