using System.Runtime.CompilerServices;

namespace FilterGen.FixedPoint.Searching;

/// <summary>The output gains from Min to Max; none if Min is the greater.</summary>
internal readonly record struct GainRange(double Min, double Max)
{
    public static GainRange All => new(0, double.PositiveInfinity);

    public static GainRange None => new(double.PositiveInfinity, 0);

    public bool IsEmpty => !(Min <= Max);

    public double Middle => (Min + Max) / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public GainRange Intersect(GainRange other) =>
        new(double.MaxNative(Min, other.Min), double.MinNative(Max, other.Max));
}
