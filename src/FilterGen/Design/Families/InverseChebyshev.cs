namespace FilterGen.Design.Families;

/// <summary>psi = 1 / T_n(1/w)^2: an equiripple stopband from w = 1.</summary>
internal sealed class InverseChebyshev : Family
{
    public override string Key => "chebyshev2";

    public override string Title => "Chebyshev II";

    public override bool StopbandRipples => true;

    public override Characteristic Approximate(int order, LossLevels levels) =>
        new FactoredCharacteristic(order, [], NodePhases(order).Select(u => 1 / double.CosPi(u / 2)), levels.Stop);
}
