using FilterGen.Design.Families;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Iir;

/// <summary>A given order, with a given loss exactly at its edges.</summary>
/// <param name="Order">The order of the prototype.</param>
/// <param name="Band">The kind of filter.</param>
/// <param name="Edges">The one or two edges, in hertz.</param>
/// <param name="EdgeLevel">The loss at the edges: half power, or one of the levels.</param>
/// <param name="Levels">The passband and stopband losses, for the families whose shape depends on them.</param>
/// <param name="HasRipple">Whether the specification gave a passband loss.</param>
internal sealed record EdgeSizing(
    int Order,
    Band Band,
    ImmutableArray<double> Edges,
    double EdgeLevel,
    LossLevels Levels,
    bool HasRipple
) : Sizing
{
    private const double LevelTolerance = 1e-3;

    public override double RippleDb => LossLevels.ToDecibels(Levels.Pass);

    public override double AttenuationDb => LossLevels.ToDecibels(Levels.Stop);

    public override Sizing WithOrder(int order) => this with { Order = order };

    public override Sizing WithLosses(double rippleDb, double attenuationDb)
    {
        var levels = new LossLevels(LossLevels.FromDecibels(rippleDb), LossLevels.FromDecibels(attenuationDb));
        return this with { Levels = levels, EdgeLevel = EdgeLevelAmong(levels) };
    }

    public override PlacedPrototype Place(Family family, Func<double, double> warp)
    {
        BandTransform transform = BandTransform.Through(Band, [.. Edges.Select(warp)]);
        var request = new PrototypeRequest(Order, Levels, NullsOf(family, transform, warp), LimitsEveryRipple: false);
        (Characteristic characteristic, double stretch) = StretchedPrototype.Fit(family, request, EdgeLevel, edge: 1);
        bool reachesLevel = Math.Abs(characteristic.Level(stretch) - EdgeLevel) < LevelTolerance;
        if (!reachesLevel)
        {
            throw new CannotMeetException(
                "ripple",
                "with this ripple the loss exceeds 3 dB all the way up the band edge, so there is no cutoff",
                "Lower the ripple, or size by passband."
            );
        }

        return new PlacedPrototype(characteristic, transform.Stretched(stretch), Levels);
    }

    /// <summary>The edges keep their meaning, as cutoffs or as the edges of a band, when the levels change.</summary>
    private double EdgeLevelAmong(LossLevels levels)
    {
        if (EdgeLevel == LossLevels.HalfPower)
        {
            return EdgeLevel;
        }

        return EdgeLevel == Levels.Pass ? levels.Pass : levels.Stop;
    }
}
