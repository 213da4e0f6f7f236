using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Numerics;

namespace FilterGen.Design.Imported;

/// <summary>Another tool's FIR filter.</summary>
internal sealed record ImportedTaps(
    ImmutableArray<double> Taps,
    string Key,
    Mask? GivenMask,
    double RateHz,
    double GainDb
) : ImportedFilter(Key, GivenMask, RateHz, GainDb)
{
    // Other tools compute each half of a symmetric filter on its own, and so leave them a few roundings apart. Halves
    // that agree to this share of the largest tap are made equal.
    private const double SymmetryTolerance = 1e-13;

    public override bool IsFir => true;

    public override DirectDesign Design()
    {
        double[] edges = [.. Mask?.PassEdges ?? [], .. Mask?.StopEdges ?? []];
        return DirectDesign.Of(new Fir(SymmetrisedTaps(), RateHz), GainDb, edges);
    }

    protected override string Title(DigitalDesign design) => $"Imported FIR, {Quantity.Count(Taps.Length, "tap")}";

    private ImmutableArray<double> SymmetrisedTaps()
    {
        double tolerance = SymmetryTolerance * Taps.Max(Math.Abs);
        (double Tap, double Mirror)[] pairs = [.. Taps.Zip(Taps.Reverse())];
        foreach (int sign in new[] { 1, -1 })
        {
            if (pairs.All(pair => Math.Abs(pair.Tap - (sign * pair.Mirror)) <= tolerance))
            {
                return [.. pairs.Select(pair => (pair.Tap + (sign * pair.Mirror)) / 2)];
            }
        }

        return Taps;
    }
}
