using FilterGen.Design.Prototypes;

namespace FilterGen.Design.Families;

/// <summary>
/// The finite transmission zeros that a specification asks for: named ones, or a number of pairs to place.
/// </summary>
internal sealed record ZeroRequest(ImmutableArray<double> Hertz, int Pairs = 0, ZeroRule Rule = ZeroRule.Equiripple)
{
    public static ZeroRequest None { get; } = new([]);

    public int Count => Hertz.Length + Pairs;
}

/// <summary>
/// A family whose psi is a polynomial, and which can also take finite transmission zeros z: psi = N / P, with P the
/// product of (1 - w^2/z^2)^2. The family supplies N for any given zeros, such that N / P keeps what defines it.
/// </summary>
internal abstract record PolynomialFamily(string Key, string Title) : Family(Key, Title)
{
    /// <summary>The limit for shapes that are found by iteration, not from a closed form.</summary>
    protected const int HighestComputedOrder = 100;

    // Nearer the edge than this, a zero leaves doubles too few digits for the transition band.
    private const double NearestNull = 1 + 1e-7;

    public ZeroRequest Zeros { get; init; } = ZeroRequest.None;

    public override int HighestOrder => Zeros.Count > 0 ? HighestComputedOrder : base.HighestOrder;

    public override bool TakesRipple => true;

    public override bool StopbandRipples => Zeros.Pairs > 0;

    public override ImmutableArray<double> NamedZeros => Zeros.Hertz;

    /// <summary>Whether psi can exceed 1 inside the passband.</summary>
    protected virtual bool MayExceedEdge => false;

    public sealed override Characteristic Approximate(PrototypeRequest request)
    {
        // The stopband's energy is finite only with a zero at infinity.
        int minOrder = (2 * Zeros.Count) + (Zeros is { Pairs: > 0, Rule: ZeroRule.Energy } ? 1 : 0);
        if (request.Order < minOrder)
        {
            throw CannotMeetException.OutOfRange(
                "zeros",
                Invariant($"order {request.Order} has room for 0 to ")
                    + Invariant($"{Zeros.Count - ((minOrder - request.Order + 1) / 2)} pairs of zeros"),
                Invariant($"Ask for fewer, or use order {minOrder} or more.")
            );
        }

        if (request.Nulls is [< NearestNull, ..])
        {
            throw CannotMeetException.OutOfRange(
                "zeros",
                "a zero must lie outside the passband, and not on its edge",
                "Move it into the stopband."
            );
        }

        Characteristic WithZeros(ImmutableArray<double> zeros)
        {
            Characteristic shape = Shape(request.Order, zeros, request.Levels.Pass);
            double excess = request.LimitsEveryRipple && MayExceedEdge ? shape.PassbandPeak() - request.Levels.Pass : 0;
            return excess > 1e-12 ? Shape(request.Order, zeros, request.Levels.Pass - excess) : shape;
        }

        return Zeros.Pairs > 0
            ? new ZeroPlacement(WithZeros, Zeros.Pairs, request.Levels.Stop, Zeros.Rule).Place()
            : WithZeros(request.Nulls);
    }

    public override double StopEdge(Characteristic characteristic, double level) => characteristic.LastCrossing(level);

    /// <param name="order">The degree of N in w^2.</param>
    /// <param name="zeros">Ascending, all above 1.</param>
    /// <param name="edgeLevel">The loss at w = 1.</param>
    protected abstract Characteristic Shape(int order, ImmutableArray<double> zeros, double edgeLevel);
}
