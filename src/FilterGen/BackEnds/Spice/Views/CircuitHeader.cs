using FilterGen.Circuits;
using FilterGen.Circuits.TwoPorts;
using FilterGen.Design.Fractional;
using FilterGen.Design.Iir;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Spice.Views;

/// <summary>The lines that head a circuit's files. Every edge, gain and loss is that of the circuit as built.</summary>
internal static class CircuitHeader
{
    public static ImmutableArray<string> Of(string name, PrototypeFilter filter, Circuit circuit) =>
        Lines(name, filter.Headline(circuit.Design), Facts(filter, circuit));

    /// <summary>The facts of a line or a section are its given values, which the circuit stands for.</summary>
    public static ImmutableArray<string> Of(string name, FilterRequest filter, TwoPortCircuit circuit)
    {
        IDesign exact = circuit.Goal.Exact;
        string band = ReferenceResponse.Describe(circuit.Goal.Band);
        Fact fidelity = FidelityFact(circuit.FidelityDb, $"the exact response {band}");
        return Lines(name, filter.Headline(exact), filter.Facts(exact).Append(fidelity));
    }

    /// <summary>A sentence for each thing that makes a circuit's parts real.</summary>
    public static IEnumerable<string> Parts(Circuit circuit)
    {
        CircuitOptions options = circuit.Options;
        string?[] qs =
        [
            options.InductorQ is { } l ? $"{Quantity.Rounded(l)} for the inductors" : null,
            options.CapacitorQ is { } c ? $"{Quantity.Rounded(c)} for the capacitors" : null,
        ];
        string?[] sentences =
        [
            options.Series is { } series ? $"The values are from {series.Name}." : null,
            qs is [null, null]
                ? null
                : $"At {Quantity.Hertz(circuit.LossHz)}, Q is {string.Join(" and ", qs.OfType<string>())}; "
                    + "each loss is a fixed resistor in series.",
        ];
        return sentences.OfType<string>();
    }

    private static ImmutableArray<string> Lines(string name, string headline, IEnumerable<Fact> facts) =>
        [$"{name}: {headline}.", .. facts.Select(fact => fact.ToString())];

    private static IEnumerable<Fact> Facts(PrototypeFilter filter, Circuit circuit)
    {
        var built = new BuiltResponse(circuit);
        string peak = Quantity.Decibels(Math.Round(built.PeakDb, 4));
        yield return new("Peak gain", $"{peak}, from which the losses below count");

        Mask? kept = filter.Mask is { } mask ? built.Kept(mask) : null;
        foreach (Fact fact in PrototypeText.Facts(filter, circuit.Design, built, kept))
        {
            yield return fact;
        }

        string flat = circuit.Options.ShiftsPhase ? "flat gain and phase shift" : "flat gain";
        yield return FidelityFact(circuit.FidelityDb, $"the design, with any {flat} taken out");
        if (circuit.Fit is { IsMet: false } miss)
        {
            yield return new("Mask", $"not met: {miss}");
        }
    }

    private static Fact FidelityFact(double fidelityDb, string reference) =>
        new("Fidelity", $"{CircuitFidelity.Text(fidelityDb)} against {reference}");
}
