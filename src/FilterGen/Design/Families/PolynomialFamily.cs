using FilterGen.Design.Prototypes;

namespace FilterGen.Design.Families;

/// <summary>
/// A family whose psi is a polynomial, and which can also take finite transmission zeros z: psi = N / P, with P the
/// product of (1 - w^2/z^2)^2. The family supplies N for any given zeros, such that N / P keeps what defines it.
/// </summary>
internal abstract record PolynomialFamily(string Key, string Title) : Family(Key, Title)
{
    /// <summary>The limit for shapes that are found by iteration, not from a closed form.</summary>
    protected const int MaxIteratedOrder = 100;

    // Nearer the edge than this, a zero leaves doubles too few digits for the transition band.
    private const double NearestNull = 1 + 1e-7;

    // A ripple that exceeds the passband level by no more than this is rounding.
    private const double LevelTolerance = 1e-12;

    public ZeroRequest Zeros { get; init; } = ZeroRequest.None;

    public override int HighestOrder => Zeros.Count > 0 ? MaxIteratedOrder : base.HighestOrder;

    public override bool TakesRipple => true;

    public override bool StopbandRipples => Zeros.Pairs > 0;

    public override ImmutableArray<double> NamedZeros => Zeros.Hertz;

    /// <summary>Whether psi can exceed 1 inside the passband.</summary>
    protected virtual bool MayExceedEdge => false;

    public sealed override Characteristic Approximate(PrototypeRequest request)
    {
        RequireRoomForZeros(request.Order);
        RequireOutsidePassband(request.Nulls);
        return Zeros.Pairs > 0
            ? ZeroPlacement.Place(zeros => ShapeWithinRipple(request, zeros), Zeros, request.Levels.Stop)
            : ShapeWithinRipple(request, request.Nulls);
    }

    public override double StopEdge(Characteristic characteristic, double level) => characteristic.LastCrossing(level);

    /// <summary>The member of this family that has the given transmission zeros.</summary>
    /// <param name="order">The degree of N in w^2.</param>
    /// <param name="zeros">The w of each pair of zeros, ascending, all above 1.</param>
    /// <param name="edgeLevel">The loss at w = 1.</param>
    protected abstract Characteristic Shape(int order, ImmutableArray<double> zeros, double edgeLevel);

    private static void RequireOutsidePassband(ImmutableArray<double> nulls)
    {
        if (nulls is [< NearestNull, ..])
        {
            throw CannotMeetException.OutOfRange(
                "zeros",
                "a zero must lie outside the passband, and not on its edge",
                "Move it into the stopband."
            );
        }
    }

    private void RequireRoomForZeros(int order)
    {
        // The stopband's energy is finite only with a zero at infinity.
        int zerosAtInfinity = Zeros is { Pairs: > 0, Rule: ZeroRule.Energy } ? 1 : 0;
        int minOrder = (2 * Zeros.Count) + zerosAtInfinity;
        if (order < minOrder)
        {
            int excessPairs = (minOrder - order + 1) / 2;
            throw CannotMeetException.OutOfRange(
                "zeros",
                Invariant($"order {order} has room for 0 to {Zeros.Count - excessPairs} pairs of zeros"),
                Invariant($"Ask for fewer, or use order {minOrder} or more.")
            );
        }
    }

    /// <summary>Lowers the loss at the band edge where a higher ripple must keep the limit too.</summary>
    private Characteristic ShapeWithinRipple(PrototypeRequest request, ImmutableArray<double> zeros)
    {
        double limit = request.Levels.Pass;
        Characteristic shape = Shape(request.Order, zeros, limit);
        if (!request.LimitsEveryRipple || !MayExceedEdge)
        {
            return shape;
        }

        double excess = shape.PassbandPeak() - limit;
        return excess > LevelTolerance ? Shape(request.Order, zeros, limit - excess) : shape;
    }
}
