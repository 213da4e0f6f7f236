namespace FilterGen.FixedPoint.Searching;

/// <summary>Multipliers for every section of a network, and how well they keep its limits.</summary>
internal sealed record CoefficientSet(ImmutableArray<ImmutableArray<double>> Multipliers, ResponseMargin Margin);

/// <summary>How well a network can keep its limits.</summary>
/// <param name="Ratio">
/// The least ratio between a limit and the power gain, with the best output gain. The limits hold if it is 1 or more.
/// </param>
/// <param name="MinGain">The least output gain that keeps the limits.</param>
/// <param name="MaxGain">The greatest output gain that keeps them.</param>
internal readonly record struct ResponseMargin(double Ratio, double MinGain, double MaxGain);
