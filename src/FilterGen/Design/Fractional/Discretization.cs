using FilterGen.Numerics;
using FilterGen.Numerics.Series;

namespace FilterGen.Design.Fractional;

/// <summary>
/// A rule that puts a function of the unit delay z in the place of s. Each maps the unit disc into the right half
/// plane, so what is passive stays stable.
/// </summary>
/// <param name="Key">As a specification spells it.</param>
/// <param name="Description">For a person.</param>
/// <param name="Derivative">s times the sampling interval.</param>
internal sealed record Discretization(string Key, string Description, Func<DelayPoint, Jet> Derivative)
{
    public static Discretization Backward { get; } =
        new("backward", "backward difference, of first order", point => point.Difference);

    public static Discretization Bdf2 { get; } =
        new("bdf2", "second-order backward difference", point => point.Difference * (1 + point.Difference.Times(0.5)));

    public static Discretization Bilinear { get; } =
        new("bilinear", "bilinear transform, of second order", point => point.Tangent.Times(2));

    /// <summary>
    /// The rule for a line. The whole samples of its travel time are powers of z, so the error does not grow with its
    /// length.
    /// </summary>
    public static Discretization Wave { get; } =
        Bdf2 with
        {
            Key = "wave",
            Description = "whole samples of delay exactly, and the rest by the second-order backward difference",
        };

    public static ImmutableArray<Discretization> All { get; } = [Backward, Bdf2, Bilinear, Wave];

    /// <summary>Whether it can leave a lossless resonance undamped.</summary>
    public bool IsLossless => this == Bilinear || this == Wave;
}
