using FilterGen.Design;
using FilterGen.Numerics;

namespace FilterGen.Circuits;

/// <summary>Warns of parts that cannot be bought, or that would not behave as drawn.</summary>
internal static class Practicality
{
    public const double LeastFarads = 0.1e-12;

    private const double MostFarads = 1e-3;
    private const double LeastHenries = 0.5e-9;
    private const double MostHenries = 10;

    // Even the smallest parts have about this much of the other kind, and resonate with it.
    private const double StrayFarads = 0.05e-12;
    private const double StrayHenries = 0.1e-9;

    private const double AbsurdSpread = 100;
    private const double NarrowBand = 0.2;

    public static IEnumerable<string> Warnings(Netlist netlist, AnalogDesign design, CircuitOptions options)
    {
        double w = Math.Tau * design.ScaleHz;
        string? Fault(Element e) => e.Kind == PartKind.Inductor
            ? e.Value is < LeastHenries or > MostHenries ? "is hardly made" : w * w * e.Value * StrayFarads > 1 ? "would be past its self-resonance" : null
            : e.Value is < LeastFarads or > MostFarads ? "is hardly made" : w * w * e.Value * StrayHenries > 1 ? "would be past its self-resonance" : null;
        string[] faults = [.. netlist.Elements.Where(e => Fault(e) is not null).Select(e => $"{e.Name} = {Quantity.WithUnit(e.Value, e.Unit, 3)} {Fault(e)}")];
        if (faults.Length > 0)
        {
            string more = faults.Length > 3 ? Invariant($"; and {faults.Length - 3} more") : "";
            yield return $"Some parts cannot be bought: {string.Join("; ", faults.Take(3))}{more}. Other ends would scale the inductors up and the capacitors down, or the reverse.";
        }

        double spread = netlist.Ladder.Spread(PartKind.Inductor);
        if (design.Prototype.Transform is { Band: Band.Bandpass } band && band.Width < NarrowBand * band.Centre && options.Topology == Topology.Ladder && spread > AbsurdSpread)
        {
            string family = design.Prototype.Characteristic.TransmissionZeros.IsEmpty ? "" : ", with a family that has no finite zeros,";
            yield return $"So narrow a band spreads the inductors {Quantity.Rounded(spread, 2)} to 1. topology = \"coupled\"{family} gives capacitively coupled resonators with equal inductors.";
        }
    }
}
