using FilterGen.Design.Families;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Iir;

/// <summary>
/// The least order that meets a mask, or a given one. A whole order is more than the mask needs. A third of the
/// surplus narrows the transition band, and the rest lowers the ripple and raises the attenuation by equal steps of
/// ln(eps^2 psi), which is the scale of <see cref="LossLevels"/>, so
/// that rounded coefficients and parts have room at every limit.
/// </summary>
internal sealed record MaskSizing(Mask Mask, int? Order) : Sizing
{
    // A hundredth of the allowed ripple is margin enough; less only spreads a ladder's values.
    private const double MaxPassMargin = 4.6;

    // This level is 2,000 dB. Beyond it, the gain of a filter with an equiripple stopband underflows a double.
    private const double MaxStopLevel = 460;

    // The margin is found as a logarithm, to a hundredth of itself. The least one changes no level.
    private const double MinLogMargin = -40;
    private const double LogMarginTolerance = 0.01;

    // The passband grows by at most an octave, which is ln 2.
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
        ImmutableArray<double> innerEdges = Mask.Band.IsInverted() ? Mask.StopEdges : Mask.PassEdges;
        BandTransform transform = BandTransform.Through(Mask.Band, [.. innerEdges.Select(warp)]);
        var transition = new TransitionBand(
            family,
            NullsOf(family, transform, warp),
            passEdge: Mask.PassEdges.Max(f => transform.ToPrototype(warp(f))),
            stopEdge: Mask.StopEdges.Min(f => transform.ToPrototype(warp(f)))
        );

        int order = Order ?? new OrderSearch(family, transition, Limits).FindLeast();
        (LossLevels levels, double widening) = SpendSurplus(transition, order);
        (Characteristic characteristic, double stretch) = transition.Fit(order, levels, widening);
        return new PlacedPrototype(characteristic, transform.Stretched(stretch), levels);
    }

    /// <summary>
    /// The levels to design for, and how far the passband reaches into the transition band. An order that is too low
    /// has no surplus. It still keeps the passband, and the stopband shows the shortfall.
    /// </summary>
    private (LossLevels Levels, double Widening) SpendSurplus(TransitionBand transition, int order)
    {
        double inset = EdgeShare * transition.FindEqualInset(order, Limits);

        // Named nulls make the shape depend on the widening, so that must be final before the levels are sought.
        if (transition.HasNulls)
        {
            double widening = Math.Min(inset, MaxWidening);
            return (FindStrictestLevels(transition, order, widening), widening);
        }

        LossLevels levels = FindStrictestLevels(transition, order, inset);
        return (levels, Math.Min(transition.FindEqualInset(order, levels), MaxWidening));
    }

    /// <summary>
    /// The levels with the most margin at which both bands still reach <paramref name="inset"/> into the transition.
    /// </summary>
    private LossLevels FindStrictestLevels(TransitionBand transition, int order, double inset)
    {
        LossLevels limits = Limits;
        LossLevels WithMargin(double logMargin)
        {
            double stopMargin = Math.Exp(logMargin);
            double passMargin = Math.Min(PassWeight * stopMargin, MaxPassMargin);
            return new LossLevels(limits.Pass - passMargin, limits.Stop + stopMargin);
        }

        double greatest = ScalarSearch.Root(
            logMargin => inset - transition.Slack(order, WithMargin(logMargin), widening: inset),
            start: 0,
            low: MinLogMargin,
            high: Math.Log(MaxStopLevel - limits.Stop),
            LogMarginTolerance
        );
        return WithMargin(greatest);
    }
}
