using FilterGen.Design.Digital;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// The multipliers of the direct forms, which are the coefficients of the section itself:
/// y[n] = b0 x[n] + b1 x[n-1] + b2 x[n-2] - a1 y[n-1] - a2 y[n-2].
/// </summary>
internal readonly record struct DirectMultipliers(double B0, double B1, double B2, double A1, double A2)
{
    public static DirectMultipliers Of(Section section) =>
        new(section.B0, section.B1, section.B2, section.A1, section.A2);

    public static DirectMultipliers From(ImmutableArray<double> list) =>
        new(list[0], list[1], list[2], list[3], list[4]);

    public ImmutableArray<double> ToList() => [B0, B1, B2, A1, A2];

    public PreciseSection ToSection() => new(B0, B1, B2, A1, A2);
}
