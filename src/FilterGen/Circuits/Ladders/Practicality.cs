using FilterGen.Circuits.Netlists;
using FilterGen.Circuits.Parts;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Numerics;

namespace FilterGen.Circuits.Ladders;

/// <summary>Knows which parts cannot be bought, or would not behave as drawn.</summary>
internal static class Practicality
{
    private const double MinFarads = StandardSeries.MinFarads;
    private const double MaxFarads = 1e-3;
    private const double MinHenries = 0.5e-9;
    private const double MaxHenries = 10;

    // Even the smallest parts have about this much of the other kind, and resonate with it.
    private const double StrayFarads = 0.05e-12;
    private const double StrayHenries = 0.1e-9;

    // A band-pass narrower than this share of its centre, with such a spread of inductors, gets a warning.
    private const double AbsurdSpread = 100;
    private const double NarrowBand = 0.2;

    // Strays and tolerances begin to tell on a part that is within this factor of a limit.
    private const double Comfort = 100;

    private const int MaxPartsNamed = 3;

    public static bool CanBeBuilt(Ladder ladder, double hertz) =>
        ladder.Parts.All(part => ShareOfLimit(part, hertz) <= 1);

    /// <summary>The logarithm of the factor by which the worst part is outside the easy values; 0 if none is.</summary>
    public static double Awkwardness(Ladder ladder, double hertz) =>
        Math.Max(0, Math.Log(Comfort * ladder.Parts.Max(part => ShareOfLimit(part, hertz))));

    public static IEnumerable<string> Warnings(WiredLadder wired, AnalogDesign design, CircuitOptions options)
    {
        string[] faults = [.. wired.Parts.Select(part => FaultOf(part, design.ScaleHz)).OfType<string>()];
        if (faults.Length > 0)
        {
            string named = string.Join("; ", faults.Take(MaxPartsNamed));
            string more = faults.Length > MaxPartsNamed ? Invariant($"; and {faults.Length - MaxPartsNamed} more") : "";
            yield return $"Some parts cannot be bought: {named}{more}. "
                + "Other ends would scale the inductors up and the capacitors down, or the reverse.";
        }

        BandTransform band = design.Prototype.Transform;
        bool isNarrow = band.Band == Band.Bandpass && band.Width < NarrowBand * band.Centre;
        double spread = wired.Ladder.Spread(PartKind.Inductor);
        if (isNarrow && options.Topology == Topology.Ladder && spread > AbsurdSpread)
        {
            string family = design.Prototype.Characteristic.TransmissionZeros.IsEmpty
                ? ""
                : ", with a family that has no finite zeros,";
            yield return $"So narrow a band spreads the inductors {Quantity.Rounded(spread, 2)} to 1. "
                + $"topology = \"coupled\"{family} gives capacitively coupled resonators with equal inductors.";
        }
    }

    /// <summary>A clause on why a part cannot be bought; null if it can.</summary>
    private static string? FaultOf(ReactivePart wired, double hertz)
    {
        var part = new LcPart(wired.Kind, wired.Value);
        string subject = $"{wired.Name} = {Quantity.WithUnit(wired.Value, wired.Unit, 3)}";
        if (SizeOverLimit(part) > 1)
        {
            return $"{subject} is hardly made";
        }

        return ResonanceOverLimit(part, hertz) > 1 ? $"{subject} would be past its self-resonance" : null;
    }

    /// <summary>A part's share of its nearest limit; it can be built up to 1.</summary>
    private static double ShareOfLimit(LcPart part, double hertz) =>
        Math.Max(SizeOverLimit(part), ResonanceOverLimit(part, hertz));

    private static double SizeOverLimit(LcPart part) =>
        part.Kind == PartKind.Inductor
            ? Math.Max(MinHenries / part.Value, part.Value / MaxHenries)
            : Math.Max(MinFarads / part.Value, part.Value / MaxFarads);

    /// <summary>The square of a frequency over the part's self-resonance.</summary>
    private static double ResonanceOverLimit(LcPart part, double hertz)
    {
        double w = Math.Tau * hertz;
        return w * w * part.Value * (part.Kind == PartKind.Inductor ? StrayFarads : StrayHenries);
    }
}
