using CsCheck;

namespace FilterGen.Tests.Support;

/// <summary>A convex filter's keys, for a specification and for mpmath_reference.py.</summary>
internal sealed record ConvexKeys(int Order, int Convexity, string Optimize, double At = 1, double? Area = null)
{
    public double[] Over { get; init; } = [0, 1];

    public double[] Zeros { get; init; } = [];

    public double[] Frequencies { get; } = Prototype.Frequencies;

    /// <summary>Every problem, at low and high convexities, with and without zeros.</summary>
    public static Gen<ConvexKeys> Any(int highest) =>
        from order in Generators.Between(4, highest)
        from convexity in Gen.OneOf(Generators.Between(0, 3), Generators.Between(1, (2 * order) - 3))
        from optimize in convexity == 0
            ? Gen.OneOf("slope", "asymptote", "energy")
            : Gen.OneOf("slope", "asymptote", "loss", "energy")
        from at in optimize == "loss" ? Generators.Logarithmic(0.2, 3) : Generators.Logarithmic(1, 1.2)
        from over in convexity == 0 ? Gen.Const(new[] { 0.0, 1 }) : Gen.OneOf<double[]>([0, 1], [0.3, 0.8], [1, 1.2])
        from area in Generators.Logarithmic(0.07, 1)
        from zeros in Gen.OneOf<double[]>([], [], [1.25], [1.4, 2])
        select new ConvexKeys(order, convexity, optimize, at, convexity == 0 && optimize != "energy" ? area : null)
        {
            Over = over,
            Zeros = zeros,
        };

    public override string ToString() =>
        Invariant($"family = 'convex'; order = {Order}; convexity = {Convexity}; optimize = '{Optimize}'; ")
        + Invariant($"zeros = {Spec.List(Zeros)}")
        + (Optimize is "slope" or "loss" ? Invariant($"; at = {At}") : "")
        + (Optimize == "energy" ? $"; over = {Spec.List(Over)}" : "")
        + (Area is null ? "" : Invariant($"; area = {Area}"));
}
