namespace FilterGen.Design.Families;

/// <summary>A kind of approximation: a rule that gives a characteristic function for each order.</summary>
internal abstract class Family
{
    public static ImmutableArray<Family> All { get; } = [new Butterworth(), new Chebyshev(), new InverseChebyshev(), new Elliptic(), new Bessel()];

    /// <summary>The name in a specification.</summary>
    public abstract string Key { get; }

    public abstract string Title { get; }

    /// <summary>Whether the shape depends on the passband loss.</summary>
    public virtual bool PassbandRipples => false;

    /// <summary>Whether the shape depends on the stopband loss.</summary>
    public virtual bool StopbandRipples => false;

    /// <summary>The approximation that ripples between the given levels. Its frequency scale is free: sizing sets it.</summary>
    public abstract Characteristic Approximate(int order, LossLevels levels);

    /// <summary>(2i - 1)/n for each pair of zeros: where, in quarter periods, an equiripple function of order n crosses zero.</summary>
    protected static IEnumerable<double> NodePhases(int order) => Enumerable.Range(1, order / 2).Select(i => ((2.0 * i) - 1) / order);
}
