using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Families;

/// <summary>What sizing asks of a family.</summary>
/// <param name="Order">The order of the prototype.</param>
/// <param name="Levels">The losses that the prototype ripples between, as far as its shape depends on them.</param>
/// <param name="Nulls">The named transmission zeros, ascending, in units of the band edge.</param>
/// <param name="LimitsEveryRipple">
/// Whether the passband level is for the worst ripple, as in a mask, or only for the edge.
/// </param>
internal sealed record PrototypeRequest(
    int Order,
    LossLevels Levels,
    ImmutableArray<double> Nulls,
    bool LimitsEveryRipple
);

/// <summary>What a family makes least or greatest, and the natural logarithm of the value that it reached.</summary>
internal sealed record Optimum(string Goal, double LogValue);

/// <summary>
/// A kind of approximation with its settings: a rule that gives a characteristic function for each order.
/// </summary>
/// <param name="Key">The name in a specification.</param>
/// <param name="Title">The name in a sentence.</param>
internal abstract record Family(string Key, string Title)
{
    public const int MaxOrder = 500;

    /// <summary>
    /// Every family but <c>custom</c> and <see cref="LinkwitzRiley"/>, with the settings that <c>compare</c> shows.
    /// </summary>
    public static ImmutableArray<Family> All { get; } =
    [
        new Butterworth(),
        new Chebyshev(),
        new InverseChebyshev(),
        new Elliptic(),
        new Bessel(),
        new Convex(Convexity: null, new GreatestSlope(1)),
        new Convex(1, new GreatestSlope(1)).Preset("papoulis", "Papoulis"),
        new Convex(1, new GreatestAsymptote()).Preset("halpern", "Halpern"),
        new Convex(1, new ExtremeEnergy(0, 1)).Preset("lsm", "Least-squares monotonic"),
        new Convex(0, new ExtremeEnergy(0, 1)).Preset("mal", "Modified associated Legendre"),
        new Ultraspherical(2),
        new Ultraspherical(0).Preset("legendre-polynomial", "Legendre polynomial"),
        new Ultraspherical(0.5).Preset("chebyshev-u", "Second-kind Chebyshev"),
        new FlatBeyondOrigin(FlatAt: null, Level: null, Flatness: 0),
        new Transitional(Flatness: null),
    ];

    /// <summary>Whether the name fixes the settings.</summary>
    public bool IsPreset { get; private init; }

    public virtual int HighestOrder => MaxOrder;

    /// <summary>The one order that the family has, if it has no others.</summary>
    public virtual int? OnlyOrder => null;

    /// <summary>Whether a mask that one order meets is also met two orders higher.</summary>
    public virtual bool SteepensWithOrder => true;

    /// <summary>Whether the passband loss is part of the family's definition, so that it must be given.</summary>
    public virtual bool PassbandRipples => false;

    /// <summary>
    /// Whether the shape depends on the passband loss. Where that need not be given, it is half power.
    /// </summary>
    public virtual bool TakesRipple => PassbandRipples;

    /// <summary>Whether the shape depends on the stopband loss.</summary>
    public virtual bool StopbandRipples => false;

    /// <summary>The loss, as a level, at which a crossover's ways meet; null for any other family.</summary>
    public virtual double? CrossoverLevel => null;

    /// <summary>The frequencies in hertz that the user asked to null.</summary>
    public virtual ImmutableArray<double> NamedZeros => [];

    /// <summary>The approximation. Unless the request has nulls, its frequency scale is free: sizing sets it.</summary>
    public abstract Characteristic Approximate(PrototypeRequest request);

    /// <summary>Where one of this family's approximations has reached a loss for good.</summary>
    public virtual double StopEdge(Characteristic characteristic, double level) => characteristic.Crossing(level);

    /// <summary>The family's own settings at an order, in words; null where it has none.</summary>
    public virtual string? Settings(int order) => null;

    /// <summary>What an approximation has reached; null where the family optimises nothing.</summary>
    public virtual Optimum? OptimumOf(Characteristic characteristic) => null;

    /// <summary>
    /// (2i - 1)/n for each pair of zeros: where, in quarter periods, an equiripple function of order n crosses zero.
    /// </summary>
    protected static IEnumerable<double> NodePhases(int order) =>
        Enumerable.Range(1, order / 2).Select(i => ((2.0 * i) - 1) / order);

    private Family Preset(string key, string title) => this with { Key = key, Title = title, IsPreset = true };
}
