using FilterGen.Design.Families;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Iir;

/// <summary>A given order, with a given loss exactly at its edges.</summary>
/// <param name="Order">Of the prototype.</param>
/// <param name="Band">The kind of filter.</param>
/// <param name="Edges">In hertz.</param>
/// <param name="EdgeLevel">The loss there.</param>
/// <param name="Levels">For the families whose shape depends on them.</param>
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
    public override double RippleDb => LossLevels.ToDecibels(Levels.Pass);

    public override double AttenuationDb => LossLevels.ToDecibels(Levels.Stop);

    public override Sizing WithOrder(int order) => this with { Order = order };

    public override Sizing WithLosses(double rippleDb, double attenuationDb)
    {
        var levels = new LossLevels(LossLevels.FromDecibels(rippleDb), LossLevels.FromDecibels(attenuationDb));
        return this with
        {
            Levels = levels,
            EdgeLevel =
                EdgeLevel == LossLevels.HalfPower ? EdgeLevel
                : EdgeLevel == Levels.Pass ? levels.Pass
                : levels.Stop,
        };
    }

    public override PlacedPrototype Place(Family family, Func<double, double> warp)
    {
        BandTransform transform = BandTransform.Through(Band, [.. Edges.Select(warp)]);
        (Characteristic characteristic, double stretch) = Stretch(
            family,
            new(Order, Levels, NullsOf(family, transform, warp), LimitsEveryRipple: false),
            EdgeLevel,
            1
        );
        return Math.Abs(characteristic.Level(stretch) - EdgeLevel) < 1e-3
            ? new(characteristic, transform.Stretched(stretch), Levels)
            : throw new CannotMeetException(
                "ripple",
                "with this ripple the loss exceeds 3 dB all the way up the band edge, so there is no cutoff",
                "Lower the ripple, or size by passband."
            );
    }
}
