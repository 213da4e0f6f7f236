using FilterGen.Circuits.Ladders;
using FilterGen.Circuits.Netlists;
using FilterGen.Circuits.Parts;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Spice.Ladders;

/// <summary>A part, with every field as a netlist or a parts list prints it.</summary>
/// <param name="Name">Its name, such as L2.</param>
/// <param name="Kind">Either inductor or capacitor.</param>
/// <param name="From">The node at one end.</param>
/// <param name="To">The node at the other end.</param>
/// <param name="Value">Its value in exponent notation.</param>
/// <param name="Unit">Either H or F.</param>
/// <param name="Text">The value as people write it.</param>
/// <param name="Ohms">Its loss; null for none.</param>
/// <param name="LoopOhms">
/// For a lossless inductor that closes a loop at DC, a resistance too small to matter; otherwise 0.
/// </param>
/// <param name="Sensitivity">The most that an error of 1% in it moves the passband, in dB.</param>
internal sealed record PartView(
    string Name,
    string Kind,
    string From,
    string To,
    string Value,
    string Unit,
    string Text,
    string? Ohms,
    string LoopOhms,
    string Sensitivity
);

/// <summary>One arm of a ladder, as the templates show it.</summary>
internal sealed record ArmView(string Placement, string Comment, ImmutableArray<PartView> Parts)
{
    // A loop's resistance is the inductance times the bandwidth in hertz, times this.
    private const double LoopOhmsShare = 1e-9;

    public static IEnumerable<ArmView> AllOf(LadderCircuit circuit, LadderAnalysis analysis)
    {
        WiredLadder wired = circuit.Wired;
        Dictionary<ReactivePart, Sensitivity> sensitivities = wired.Parts.Zip(analysis.Sensitivities).ToDictionary();
        HashSet<ReactivePart> loopClosers = [.. InductorsThatCloseLoops(wired)];
        double bandwidthHz = circuit.Design.Prototype.Transform.Width;

        // WiredLadder has rounded each value already, so all its digits are printed.
        PartView ViewOf(ReactivePart part) =>
            new(
                part.Name,
                part.Noun,
                part.From,
                part.To,
                Value: SpiceNumber.Print(part.Value, SpiceNumber.MaxDigits),
                part.Unit,
                Text: Quantity.WithUnit(part.Value, part.Unit, 4),
                Ohms: part.SeriesOhms > 0 ? SpiceNumber.Print(part.SeriesOhms) : null,
                LoopOhms: loopClosers.Contains(part)
                    ? Quantity.Rounded(LoopOhmsShare * part.Value * bandwidthHz, 1)
                    : "0",
                Sensitivity: Quantity.Rounded(sensitivities[part].PassbandDb, 3)
            );

        foreach ((int index, ImmutableArray<ReactivePart> arm) in wired.Arms.Index())
        {
            ImmutableArray<PartView> parts = [.. arm.Select(ViewOf)];
            string placement = wired.Ladder.PlacementOf(index).ToString();
            string values = string.Join(", ", parts.Select(part => $"{part.Name} = {part.Text}"));
            yield return new ArmView(placement.ToLowerInvariant(), $"{placement} arm: {values}", parts);
        }
    }

    /// <summary>Nodes that lossless inductors join are one at DC, as are the two sides of an ideal source.</summary>
    private static IEnumerable<ReactivePart> InductorsThatCloseLoops(WiredLadder wired)
    {
        List<HashSet<string>> shorted = [];
        if (wired.SourceOhms == 0)
        {
            shorted.Add([Netlist.Input, Netlist.Reference]);
        }

        foreach (ReactivePart part in wired.Parts.Where(part => part is Inductor { SeriesOhms: 0 }))
        {
            if (shorted.Exists(nodes => nodes.IsSupersetOf(part.Nodes)))
            {
                yield return part;
            }

            bool IsTouched(HashSet<string> nodes) => nodes.Overlaps(part.Nodes);
            HashSet<string> merged = [.. part.Nodes, .. shorted.Where(IsTouched).SelectMany(nodes => nodes)];
            shorted.RemoveAll(IsTouched);
            shorted.Add(merged);
        }
    }
}
