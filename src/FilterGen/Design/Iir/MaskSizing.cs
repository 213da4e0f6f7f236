using FilterGen.Design.Families;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Iir;

/// <summary>
/// The least order that meets a mask, or a given one. A whole order is more than the mask needs. A third of the
/// surplus narrows the transition band, and the rest lowers the ripple and raises the attenuation by equal levels, so
/// that rounded coefficients and parts have room at every limit.
/// </summary>
internal sealed record MaskSizing(Mask Mask, int? Order) : Sizing
{
    // A hundredth of the allowed ripple is margin enough; less only spreads a ladder's values.
    private const double MaxPassMargin = 4.6;

    // 2,000 dB. Beyond it, the gain of a filter with an equiripple stopband underflows a double.
    private const double HighestStopLevel = 460;

    // The margin is found to a hundredth of itself, as a logarithm; this one changes no level.
    private const double NoMargin = -40;

    // ln 2: the passband grows by at most an octave.
    private const double MaxWidening = 0.6931471805599453;

    /// <summary>The share of the surplus that narrows the transition band.</summary>
    public double EdgeShare { get; init; } = 1.0 / 3;

    /// <summary>The passband's margin over the stopband's.</summary>
    public double PassWeight { get; init; } = 1;

    public override double RippleDb => Mask.RippleDb;

    public override double AttenuationDb => Mask.AttenuationDb;

    private LossLevels Limits =>
        new(LossLevels.FromDecibels(Mask.RippleDb), LossLevels.FromDecibels(Mask.AttenuationDb));

    public override Sizing WithOrder(int order) => this with { Order = order };

    public override Sizing WithLosses(double rippleDb, double attenuationDb) =>
        this with
        {
            Mask = Mask with { RippleDb = rippleDb, AttenuationDb = attenuationDb },
        };

    public override PlacedPrototype Place(Family family, Func<double, double> warp)
    {
        // Centring on the inner band gives the widest prototype transition, however lopsided the outer edges are.
        BandTransform transform = BandTransform.Through(
            Mask.Band,
            [.. (Mask.Band.IsInverted() ? Mask.StopEdges : Mask.PassEdges).Select(warp)]
        );
        var gap = new TransitionBand(
            family,
            NullsOf(family, transform, warp),
            Mask.PassEdges.Max(f => transform.ToPrototype(warp(f))),
            Mask.StopEdges.Min(f => transform.ToPrototype(warp(f)))
        );
        int order = Order ?? MinOrder(family, gap);
        (LossLevels levels, double widening) = SpendSurplus(gap, order);
        (Characteristic characteristic, double stretch) = gap.Fit(order, levels, widening);
        return new(characteristic, transform.Stretched(stretch), levels);
    }

    private int MinOrder(Family family, TransitionBand gap)
    {
        Dictionary<int, double> slacks = [];
        bool Meets(int order) =>
            order > 0
            && (slacks.TryGetValue(order, out double slack) ? slack : slacks[order] = gap.Slack(order, Limits, 0))
                >= -1e-12 * gap.Width;

        // Some families are steeper at even orders than at the odd ones after them, so orders are tried in pairs.
        bool IsEnough(int order) => Meets(order - 1) || Meets(order);

        int low = 0,
            high = 1;
        while (!IsEnough(high))
        {
            if (high == family.HighestOrder)
            {
                // Where no order suits the family's own keys, that is the fault to report.
                _ = slacks.Values.All(double.IsNegativeInfinity) ? gap.Fit(high, Limits, 0) : default;
                throw new CannotMeetException(
                    "family",
                    Invariant($"no {family.Key} filter up to order {high} meets this mask"),
                    "Widen the transition band, relax the ripple or the attenuation, "
                        + "or use a steeper family such as elliptic."
                );
            }

            (low, high) = (
                high,
                Math.Min(high + (family.SteepensWithOrder ? Math.Max(2, high / 2) : 1), family.HighestOrder)
            );
        }

        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = IsEnough(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }

    /// <summary>
    /// An order that is too low has no surplus. It still keeps the passband, and the stopband shows the shortfall.
    /// </summary>
    private (LossLevels Levels, double Widening) SpendSurplus(TransitionBand gap, int order)
    {
        LossLevels limits = Limits;
        LossLevels WithMargin(double log) =>
            new(limits.Pass - Math.Min(PassWeight * Math.Exp(log), MaxPassMargin), limits.Stop + Math.Exp(log));

        double inset = EdgeShare * gap.EvenInset(order, limits);
        double kept = gap.HasNulls ? Math.Min(inset, MaxWidening) : inset;
        LossLevels levels = WithMargin(
            Search.Root(
                log => kept - gap.Slack(order, WithMargin(log), kept),
                0,
                NoMargin,
                Math.Log(HighestStopLevel - limits.Stop),
                0.01
            )
        );
        return (levels, gap.HasNulls ? kept : Math.Min(gap.EvenInset(order, levels), MaxWidening));
    }

    /// <summary>
    /// The mask's transition band on the prototype's axis. Distances in it are natural logarithms of ratios.
    /// </summary>
    private sealed class TransitionBand(Family family, ImmutableArray<double> nulls, double passEdge, double stopEdge)
    {
        public double Width => Math.Log(stopEdge / passEdge);

        public bool HasNulls => !nulls.IsEmpty;

        /// <summary>The approximation whose passband reaches <paramref name="widening"/> into this band.</summary>
        public (Characteristic Characteristic, double Stretch) Fit(int order, LossLevels levels, double widening) =>
            Stretch(
                family,
                new PrototypeRequest(order, levels, nulls, LimitsEveryRipple: true),
                levels.Pass,
                passEdge * Math.Exp(widening)
            );

        /// <summary>How far before the end of this band that approximation's stopband begins.</summary>
        public double Slack(int order, LossLevels levels, double widening)
        {
            try
            {
                (Characteristic characteristic, double stretch) = Fit(order, levels, widening);
                return Math.Log(stopEdge * stretch / family.StopEdge(characteristic, levels.Stop));
            }
            catch (CannotMeetException refusal)
            {
                // An order that is only too steep to compute at these levels may yet be widened by margin.
                return refusal is { Key: "order", IsOutOfRange: false } ? Width - widening : double.NegativeInfinity;
            }
        }

        /// <summary>How far the passband and the stopband can both reach into this band.</summary>
        public double EvenInset(int order, LossLevels levels)
        {
            double half = Math.Max(0, Slack(order, levels, 0) / 2);
            return HasNulls
                ? Search.Boundary(inset => Slack(order, levels, inset) >= inset, 0, half, halvings: 12)
                : half;
        }
    }
}
