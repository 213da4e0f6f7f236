using FilterGen.Design.Families;
using FilterGen.Design.Prototypes;

namespace FilterGen.Design.Iir;

/// <summary>One of the ways a specification fixes a filter's order and frequency scale.</summary>
internal abstract record Sizing
{
    private const int MaxRestretches = 1000;

    // A null this far up the prototype's axis is at the centre of a band-stop, where the zeros at infinity already are.
    private const double Infinite = 1e9;

    /// <summary>The passband loss; half power where none was given.</summary>
    public abstract double RippleDb { get; }

    public abstract double AttenuationDb { get; }

    public abstract Sizing WithOrder(int order);

    public abstract Sizing WithLosses(double rippleDb, double attenuationDb);

    /// <param name="family">The approximation to size.</param>
    /// <param name="warp">Takes hertz to the frequency axis that the design is made on.</param>
    public abstract PlacedPrototype Place(Family family, Func<double, double> warp);

    /// <summary>The family's named nulls on the prototype's axis.</summary>
    protected static ImmutableArray<double> NullsOf(
        Family family,
        BandTransform transform,
        Func<double, double> warp
    ) => [.. family.NamedZeros.Select(hertz => transform.ToPrototype(warp(hertz))).Where(w => w < Infinite).Order()];

    /// <summary>
    /// The approximation, and the stretch of the axis that makes its loss reach <paramref name="level"/> at
    /// <paramref name="edge"/>. Named nulls must stay where they are, so the shape and the stretch depend on each
    /// other.
    /// </summary>
    protected static (Characteristic Characteristic, double Stretch) Stretch(
        Family family,
        PrototypeRequest request,
        double level,
        double edge
    )
    {
        double stretch = 1 / edge;
        for (int turn = 0; turn < MaxRestretches; turn++)
        {
            Characteristic characteristic = family.Approximate(
                request with
                {
                    Nulls = [.. request.Nulls.Select(w => w * stretch)],
                }
            );
            double needed = characteristic.Crossing(level) / edge;
            if (request.Nulls.IsEmpty || Math.Abs((needed / stretch) - 1) < 1e-13)
            {
                return (characteristic, request.Nulls.IsEmpty ? needed : stretch);
            }

            stretch = needed;
        }

        throw new CannotMeetException(
            "zeros",
            "a zero lies too close to the band edge to fit the filter between them",
            "Move it further out."
        );
    }
}
