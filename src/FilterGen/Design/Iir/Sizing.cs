using FilterGen.Design.Families;
using FilterGen.Design.Prototypes;

namespace FilterGen.Design.Iir;

/// <summary>One of the ways a specification fixes a filter's order and frequency scale.</summary>
internal abstract record Sizing
{
    // A null this far up the prototype's axis is at the centre of a band-stop, where the zeros at infinity already are.
    private const double MaxFiniteNull = 1e9;

    /// <summary>The passband loss; half power where none was given.</summary>
    public abstract double RippleDb { get; }

    public abstract double AttenuationDb { get; }

    public abstract Sizing WithOrder(int order);

    public abstract Sizing WithLosses(double rippleDb, double attenuationDb);

    /// <summary>Finds the prototype, and the transform that takes it to the filter's band.</summary>
    /// <param name="family">The approximation to size.</param>
    /// <param name="warp">Takes hertz to the frequency axis that the design is made on.</param>
    public abstract PlacedPrototype Place(Family family, Func<double, double> warp);

    /// <summary>The family's named nulls on the prototype's axis, ascending.</summary>
    protected static ImmutableArray<double> NullsOf(Family family, BandTransform transform, Func<double, double> warp)
    {
        IEnumerable<double> nulls = family.NamedZeros.Select(hertz => transform.ToPrototype(warp(hertz)));
        return [.. nulls.Where(w => w < MaxFiniteNull).Order()];
    }
}
