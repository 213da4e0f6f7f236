using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Families;

/// <summary>
/// The family whose group delay is as flat as possible at the origin; see <see cref="BesselCharacteristic"/>.
/// </summary>
internal sealed record Bessel() : PolynomialFamily("bessel", "Bessel")
{
    public override bool TakesRipple => false;

    /// <summary>The transition band widens again at high orders.</summary>
    public override bool SteepensWithOrder => false;

    protected override Characteristic Shape(int order, ImmutableArray<double> zeros, double edgeLevel)
    {
        var unitDelay = new BesselCharacteristic(order, edge: 1, zeros: []);
        if (Zeros.Count == 0)
        {
            return new BesselCharacteristic(order, unitDelay.Crossing(LossLevels.HalfPower), zeros: []);
        }

        // The zeros take their part of the loss at the band edge, and the poles give the rest.
        double levelOfPoles = LossLevels.FromLogLoss(
            LossLevels.LogLoss(edgeLevel) + BesselCharacteristic.LogP(zeros, 1)
        );
        if (!double.IsFinite(levelOfPoles))
        {
            throw ZerosTooClose();
        }

        // A gain above 1 has no finite level.
        var shape = new BesselCharacteristic(order, unitDelay.Crossing(levelOfPoles), zeros);
        if (!shape.Dips().All(dip => double.IsFinite(dip.Level)))
        {
            throw ZerosTooClose();
        }

        return shape;
    }

    private static CannotMeetException ZerosTooClose() =>
        new(
            "zeros",
            "a Bessel filter keeps its poles, and zeros this close would cost more than the loss allowed "
                + "at the band edge, or give gain after them",
            "Move them further out."
        );
}
