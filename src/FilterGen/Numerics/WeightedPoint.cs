namespace FilterGen.Numerics;

/// <summary>A point of a discrete measure, such as a quadrature rule.</summary>
internal readonly record struct WeightedPoint(double At, double Weight);
