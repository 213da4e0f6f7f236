using System.Numerics;

namespace FilterGen.Circuits.Netlists;

/// <summary>An inductor, whose value is in henries.</summary>
internal sealed record Inductor(string Name, string From, string To, double Value) : ReactivePart(Name, From, To, Value)
{
    public override PartKind Kind => PartKind.Inductor;

    public override string Noun => "inductor";

    public override string Unit => "H";

    protected override int Power => 1;

    protected override Complex Reactance(Complex s) => s * Value;
}
