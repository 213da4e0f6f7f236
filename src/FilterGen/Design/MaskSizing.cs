using FilterGen.Design.Families;
using FilterGen.Numerics;

namespace FilterGen.Design;

/// <summary>
/// The least order that meets a mask, or a given one. A whole order is more than the mask needs. A third of the
/// surplus narrows the transition band, and the rest lowers the ripple and raises the attenuation by equal levels, so
/// that rounded coefficients and parts have room at every limit.
/// </summary>
internal sealed record MaskSizing(Mask Mask, int? Order) : Sizing
{
    private const double EdgeShare = 1.0 / 3;

    // A hundredth of the allowed ripple is margin enough; less only spreads a ladder's values.
    private const double MostPassMargin = 4.6;

    // 2,000 dB. Beyond it, the gain of a filter with an equiripple stopband underflows a double.
    private const double HighestStopLevel = 460;

    private LossLevels Limits => new(LossLevels.FromDecibels(Mask.RippleDb), LossLevels.FromDecibels(Mask.AttenuationDb));

    public override PlacedPrototype Place(Family family, Func<double, double> warp)
    {
        // Centring on the inner band gives the widest prototype transition, however lopsided the outer edges are.
        BandTransform transform = BandTransform.Through(Mask.Band, [.. (Mask.Band.IsInverted() ? Mask.StopEdges : Mask.PassEdges).Select(warp)]);
        double passEdge = Mask.PassEdges.Max(f => transform.ToPrototype(warp(f)));
        double stopEdge = Mask.StopEdges.Min(f => transform.ToPrototype(warp(f)));
        double allowed = Math.Log(stopEdge / passEdge);

        int order = Order ?? LeastOrder(family, allowed);
        LossLevels levels = SpendSurplus(family, order, allowed);
        Characteristic characteristic = family.Approximate(order, levels);

        // An order that is too low still keeps the passband; the stopband shows the shortfall.
        double slack = Math.Max(0, allowed - Transition(characteristic, levels));
        double stretch = characteristic.Crossing(levels.Pass) / (passEdge * Math.Exp(Math.Min(slack / 2, Math.Log(2))));
        return new(characteristic, transform.Stretched(stretch), levels);
    }

    /// <summary>ln of the ratio of the edges between which the loss climbs from one level to the other.</summary>
    private static double Transition(Characteristic characteristic, LossLevels levels) =>
        Math.Log(characteristic.Crossing(levels.Stop) / characteristic.Crossing(levels.Pass));

    private static double Transition(Family family, int order, LossLevels levels)
    {
        try
        {
            return Transition(family.Approximate(order, levels), levels);
        }
        catch (CannotMeetException)
        {
            return 0; // too steep to compute at these levels; margin may yet widen it
        }
    }

    private int LeastOrder(Family family, double allowed)
    {
        // Every order is tried, because a Bessel filter's transition widens again at high orders.
        for (int order = 1; order <= MaxOrder; order++)
        {
            if (Transition(family, order, Limits) <= allowed * (1 + 1e-12))
            {
                return order;
            }
        }

        throw new CannotMeetException("family", Invariant(
            $"no {family.Key} filter up to order {MaxOrder} meets this mask. Widen the transition band, relax the ripple or the attenuation, or use a steeper family such as elliptic."));
    }

    private LossLevels SpendSurplus(Family family, int order, double allowed)
    {
        LossLevels limits = Limits;
        LossLevels WithMargin(double margin) => new(limits.Pass - Math.Min(margin, MostPassMargin), limits.Stop + margin);

        double goal = allowed - (EdgeShare * (allowed - Transition(family, order, limits)));
        return WithMargin(Search.Boundary(margin => Transition(family, order, WithMargin(margin)) <= goal, 0, HighestStopLevel - limits.Stop, halvings: 40));
    }
}
