using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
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
        (int order, LossLevels levels, _, _) = request;
        double logNome = EllipticModulus.LogNome((levels.Pass - levels.Stop) / 2);
        EllipticModulus selectivity = EllipticModulus.FromLogNome(logNome / order);
        if (selectivity.Complement < MinComplement)
        {
            int highest = Enumerable
                .Range(1, order)
                .LastOrDefault(n => EllipticModulus.FromLogNome(logNome / n).Complement >= MinComplement, 1);
            throw new CannotMeetException(
                "order",
                Invariant($"with this ripple and attenuation, an elliptic filter of order {order} has a ")
                    + "transition band under a billionth of its edge, too narrow for double precision",
                Invariant($"Use order {highest} or less, or ask for more attenuation.")
            );
        }

        double[] zeros = [.. NodePhases(order).Select(selectivity.Cd)];
        return new FactoredCharacteristic(
            FactoredNumerator.Square(order, zeros),
            zeros.Select(w => 1 / (selectivity.Value * w)),
            levels.Pass
        );
    }
}
