using System.Numerics;
using FilterGen.Design.Prototypes;

namespace FilterGen.BackEnds.Spice.Ladders;

/// <summary>Equal for ladders that can share a plot, as they have one design and one mask.</summary>
internal sealed record LadderPlotGroup(ImmutableArray<Complex> PolesHz, double MaskShiftDb)
{
    // Masks that agree to this many decimals of a decibel look alike.
    private const int ShiftDecimals = 3;

    public static LadderPlotGroup Of(AnalogDesign design, double maskShiftDb) =>
        new(
            [.. design.Poles.Select(pole => design.ScaleHz * pole)],
            Math.Round(maskShiftDb, ShiftDecimals, MidpointRounding.AwayFromZero)
        );

    public bool Equals(LadderPlotGroup? other) =>
        other is not null && MaskShiftDb.Equals(other.MaskShiftDb) && PolesHz.SequenceEqual(other.PolesHz);

    public override int GetHashCode() => HashCode.Combine(PolesHz.Length, MaskShiftDb);
}
