using FilterGen.Design.Prototypes;

namespace FilterGen.Design.Families;

/// <summary>psi = 1 / T_n(1/w)^2: an equiripple stopband from w = 1.</summary>
internal sealed record InverseChebyshev() : Family("chebyshev2", "Chebyshev II")
{
    public override bool StopbandRipples => true;

    public override Characteristic Approximate(PrototypeRequest request) =>
        new FactoredCharacteristic(
            FactoredNumerator.Square(request.Order, []),
            transmissionZeros: NodePhases(request.Order).Select(u => 1 / double.CosPi(u / 2)),
            request.Levels.Stop
        );
}
