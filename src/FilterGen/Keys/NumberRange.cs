using FilterGen.Diagnostics;

namespace FilterGen.Keys;

/// <summary>The numbers that a key takes, in base units. Both ends are included.</summary>
internal sealed record NumberRange(Unit Unit, double Min, double Max);
