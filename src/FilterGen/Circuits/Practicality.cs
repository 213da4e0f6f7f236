using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Numerics;

namespace FilterGen.Circuits;

/// <summary>Knows which parts cannot be bought, or would not behave as drawn.</summary>
internal static class Practicality
{
    public const double MinFarads = 0.1e-12;

    private const double MaxFarads = 1e-3;
    private const double MinHenries = 0.5e-9;
    private const double MaxHenries = 10;

    // Even the smallest parts have about this much of the other kind, and resonate with it.
    private const double StrayFarads = 0.05e-12;
    private const double StrayHenries = 0.1e-9;

    private const double AbsurdSpread = 100;
    private const double NarrowBand = 0.2;

    // Strays and tolerances begin to tell on a part that is within this factor of a limit.
    private const double Comfort = 100;

    public static bool CanBeBuilt(Ladder ladder, double hertz) =>
        ladder.Parts.All(part => ShareOfLimit(part, hertz) <= 1);

    /// <summary>The logarithm of the factor by which the worst part is outside the easy values; 0 if none is.</summary>
    public static double Awkwardness(Ladder ladder, double hertz) =>
        Math.Max(0, Math.Log(Comfort * ladder.Parts.Max(part => ShareOfLimit(part, hertz))));

    public static IEnumerable<string> Warnings(Netlist netlist, AnalogDesign design, CircuitOptions options)
    {
        string? Fault(Element element)
        {
            var part = new Part(element.Kind, element.Value);
            return SizeOverLimit(part) > 1 ? "is hardly made"
                : ResonanceOverLimit(part, design.ScaleHz) > 1 ? "would be past its self-resonance"
                : null;
        }

        string[] faults =
        [
            .. netlist
                .Elements.Where(e => Fault(e) is not null)
                .Select(e => $"{e.Name} = {Quantity.WithUnit(e.Value, e.Unit, 3)} {Fault(e)}"),
        ];
        if (faults.Length > 0)
        {
            string more = faults.Length > 3 ? Invariant($"; and {faults.Length - 3} more") : "";
            yield return $"Some parts cannot be bought: {string.Join("; ", faults.Take(3))}{more}. "
                + "Other ends would scale the inductors up and the capacitors down, or the reverse.";
        }

        double spread = netlist.Ladder.Spread(PartKind.Inductor);
        if (
            design.Prototype.Transform is { Band: Band.Bandpass } band
            && band.Width < NarrowBand * band.Centre
            && options.Topology == Topology.Ladder
            && spread > AbsurdSpread
        )
        {
            string family = design.Prototype.Characteristic.TransmissionZeros.IsEmpty
                ? ""
                : ", with a family that has no finite zeros,";
            yield return $"So narrow a band spreads the inductors {Quantity.Rounded(spread, 2)} to 1. "
                + $"topology = \"coupled\"{family} gives capacitively coupled resonators with equal inductors.";
        }
    }

    /// <summary>A part's share of its nearest limit; it can be built up to 1.</summary>
    private static double ShareOfLimit(Part part, double hertz) =>
        Math.Max(SizeOverLimit(part), ResonanceOverLimit(part, hertz));

    private static double SizeOverLimit(Part part) =>
        part.Kind == PartKind.Inductor
            ? Math.Max(MinHenries / part.Value, part.Value / MaxHenries)
            : Math.Max(MinFarads / part.Value, part.Value / MaxFarads);

    /// <summary>The square of a frequency over the part's self-resonance.</summary>
    private static double ResonanceOverLimit(Part part, double hertz)
    {
        double w = Math.Tau * hertz;
        return w * w * part.Value * (part.Kind == PartKind.Inductor ? StrayFarads : StrayHenries);
    }
}
