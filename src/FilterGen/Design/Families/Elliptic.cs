using FilterGen.Design.Prototypes;
using FilterGen.Numerics;

namespace FilterGen.Design.Families;

/// <summary>
/// psi = cd(n u K1, k1)^2 with w = cd(u K, k): an equiripple passband up to w = 1 and stopband from w = 1/k.
/// The discrimination k1 is eps_pass / eps_stop, and the nomes obey the degree equation q1 = q^n.
/// </summary>
internal sealed record Elliptic() : Family("elliptic", "Elliptic")
{
    // 1/k - 1 is about k'^2 / 2. Below this, doubles cannot place the poles and zeros inside the transition band.
    private const double MinComplement = 3e-5;

    public override bool PassbandRipples => true;

    public override bool StopbandRipples => true;

    public override Characteristic Approximate(PrototypeRequest request)
    {
        double logDiscrimination = (request.Levels.Pass - request.Levels.Stop) / 2;
        double logNome = EllipticModulus.LogNome(logDiscrimination);
        EllipticModulus selectivity = Selectivity(logNome, request.Order);
        if (selectivity.Complement < MinComplement)
        {
            throw TooSteep(logNome, request.Order);
        }

        double[] passbandZeros = [.. NodePhases(request.Order).Select(selectivity.Cd)];
        return new FactoredCharacteristic(
            FactoredNumerator.Square(request.Order, passbandZeros),
            transmissionZeros: passbandZeros.Select(w => 1 / (selectivity.Value * w)),
            request.Levels.Pass
        );
    }

    /// <summary>Solves the degree equation for k, given ln q1.</summary>
    private static EllipticModulus Selectivity(double logNome, int order) =>
        EllipticModulus.FromLogNome(logNome / order);

    private static CannotMeetException TooSteep(double logNome, int order)
    {
        int highest = Enumerable
            .Range(1, order)
            .LastOrDefault(n => Selectivity(logNome, n).Complement >= MinComplement, defaultValue: 1);
        return new CannotMeetException(
            "order",
            Invariant($"with this ripple and attenuation, an elliptic filter of order {order} has a ")
                + "transition band under a billionth of its edge, too narrow for double precision",
            Invariant($"Use order {highest} or less, or ask for more attenuation.")
        );
    }
}
