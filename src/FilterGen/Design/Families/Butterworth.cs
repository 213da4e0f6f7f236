using FilterGen.Design.Prototypes;

namespace FilterGen.Design.Families;

/// <summary>N = w^2n: as flat as possible at the origin.</summary>
internal sealed record Butterworth() : PolynomialFamily("butterworth", "Butterworth")
{
    public override bool TakesRipple => false;

    protected override Characteristic Shape(int order, ImmutableArray<double> zeros, double edgeLevel) =>
        new FactoredCharacteristic(FactoredNumerator.Square(order, []), zeros, edgeLevel);
}
