using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.FixedPoint.Searching;

/// <summary>The limits on the power gain |H|^2 at one frequency.</summary>
/// <param name="Sin">The sine of half the frequency's angle.</param>
/// <param name="Cos">The cosine of half that angle.</param>
/// <param name="MinPower">The lower limit; zero for none.</param>
/// <param name="MaxPower">The upper limit.</param>
/// <param name="PhaseRotation">Turns the design's gain onto the real axis; zero where the phase is free.</param>
/// <param name="Front">The gain of the kernels ahead of the sections, which is part of H.</param>
internal readonly record struct GainLimit(
    double Sin,
    double Cos,
    double MinPower,
    double MaxPower,
    Complex PhaseRotation,
    Complex Front
);

/// <summary>
/// The response and fidelity guarantees on a fixed grid, which is quick to test. They guide the search, but only
/// <see cref="ResponseGuarantee"/> and <see cref="Fidelity"/> accept a filter. Without a mask the phase is limited too:
/// by its gain alone, an all-pass could be rounded to a plain delay.
/// </summary>
/// <param name="Points">The limits at each frequency.</param>
/// <param name="MaxRipple">The greatest ratio between the power gains at two points that have a lower limit.</param>
/// <param name="MaxPhaseTangent">The tangent of the greatest error in phase.</param>
/// <param name="FullPhaseMargin">The <see cref="ResponseMargin.Ratio"/> that no error in phase counts as.</param>
/// <param name="Error">The limit on the complex error; null where the fidelity has no limit.</param>
internal sealed record GainLimits(
    ImmutableArray<GainLimit> Points,
    double MaxRipple,
    double MaxPhaseTangent,
    double FullPhaseMargin,
    ErrorLimit? Error
);
