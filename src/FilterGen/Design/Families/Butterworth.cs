namespace FilterGen.Design.Families;

/// <summary>psi = w^2n: as flat as possible at the origin.</summary>
internal sealed class Butterworth : Family
{
    public override string Key => "butterworth";

    public override string Title => "Butterworth";

    public override Characteristic Approximate(int order, LossLevels levels) => new FactoredCharacteristic(order, [], [], LossLevels.HalfPower);
}
