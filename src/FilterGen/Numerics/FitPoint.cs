using System.Numerics;

namespace FilterGen.Numerics;

/// <summary>What a fit must do at s = j Frequency: lie within Room of Value.</summary>
/// <param name="Frequency">The angular frequency, in any unit.</param>
/// <param name="Value">The aim.</param>
/// <param name="Room">The error that is allowed.</param>
/// <param name="IsLimit">Whether it only bounds the fit, which gains nothing by coming nearer.</param>
internal readonly record struct FitPoint(double Frequency, Complex Value, double Room, bool IsLimit = false);
