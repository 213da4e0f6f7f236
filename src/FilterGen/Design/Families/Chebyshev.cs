namespace FilterGen.Design.Families;

/// <summary>psi = T_n(w)^2: an equiripple passband up to w = 1.</summary>
internal sealed class Chebyshev : Family
{
    public override string Key => "chebyshev1";

    public override string Title => "Chebyshev I";

    public override bool PassbandRipples => true;

    public override Characteristic Approximate(int order, LossLevels levels) =>
        new FactoredCharacteristic(order, NodePhases(order).Select(u => double.CosPi(u / 2)), [], levels.Pass);
}
