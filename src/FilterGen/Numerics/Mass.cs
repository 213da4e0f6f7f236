namespace FilterGen.Numerics;

/// <summary>A point of a discrete measure, such as a quadrature rule.</summary>
internal readonly record struct Mass(double At, double Weight);
