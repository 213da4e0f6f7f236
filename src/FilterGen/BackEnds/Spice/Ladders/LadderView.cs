using FilterGen.BackEnds.Spice.Common;
using FilterGen.Circuits.Ladders;
using FilterGen.Circuits.Netlists;
using FilterGen.Design.Iir;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Emit;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Spice.Ladders;

/// <summary>What the templates of a ladder show.</summary>
internal sealed class LadderView(string name, string? dialect, WiredLadder wired) : CircuitView(name, dialect)
{
    public required IReadOnlyList<ArmView> Arms { get; init; }

    /// <summary>How long the step bench runs.</summary>
    public required double StepSeconds { get; init; }

    public required TouchstoneView Touchstone { get; init; }

    public required Schematic Schematic { get; init; }

    public string Terminations
    {
        get
        {
            string load = LoadOhms is null ? "an open load" : $"a load of {Quantity.Ohms(wired.LoadOhms)}";
            return $"a source of {Quantity.Ohms(wired.SourceOhms)} and {load}";
        }
    }

    /// <summary>Null for an ideal source.</summary>
    public string? SourceOhms => wired.SourceOhms > 0 ? SpiceNumber.Print(wired.SourceOhms) : null;

    /// <summary>Null for an open load.</summary>
    public string? LoadOhms => double.IsFinite(wired.LoadOhms) ? SpiceNumber.Print(wired.LoadOhms) : null;

    /// <summary>The source voltage that makes V(out) the response.</summary>
    public string Amplitude => SpiceNumber.Print(wired.Ladder.Drive);

    /// <summary>Whether there is no series arm, so that the two ports must be joined.</summary>
    public bool NeedsLink => wired.LoadNode != Netlist.Output;

    public static LadderView Make(string name, string? dialect, LadderCircuit circuit, LadderAnalysis analysis)
    {
        LadderBench bench = LadderBench.Plan(circuit);
        return new LadderView(name, dialect, circuit.Wired)
        {
            Banner = BannerOf(name, circuit.Filter.Headline(circuit.Design), MeasureFacts(circuit, analysis)),
            Remarks = [.. LadderText.RealParts(circuit).Concat(analysis.Notes).SelectMany(Commentary.Wrapped)],
            Arms = [.. ArmView.AllOf(circuit, analysis)],
            Sweeps = bench.Sweeps,
            StepSeconds = bench.StepSeconds,
            Step = new StepView(
                End: Quantity.Rounded(bench.StepSeconds, 3),
                Longest: Quantity.Rounded(bench.MaxTimeStep, 2),
                Rise: Quantity.Rounded(bench.RiseSeconds, 2)
            ),
            Touchstone = TouchstoneView.Simulate(circuit),
            Schematic = SchematicLayout.Draw(circuit.Wired),
        };
    }

    /// <summary>Every edge, gain and loss is that of the circuit as built.</summary>
    private static IEnumerable<Fact> MeasureFacts(LadderCircuit circuit, LadderAnalysis analysis)
    {
        BuiltResponse built = BuiltResponse.Measure(circuit);
        string peak = Quantity.Decibels(Math.Round(built.PeakDb, 4));
        yield return new Fact("Peak gain", $"{peak}, from which the losses below count");

        Mask? kept = circuit.Filter.Mask is { } mask ? built.Kept(mask) : null;
        foreach (Fact fact in PrototypeText.Facts(circuit.Filter, circuit.Design, built, kept))
        {
            yield return fact;
        }

        string flat = circuit.Options.ShiftsPhase ? "flat gain and phase shift" : "flat gain";
        yield return FidelityFact(analysis.FidelityDb, $"the design, with any {flat} taken out");
        if (analysis.Fit is { IsMet: false } miss)
        {
            yield return new Fact("Mask", $"not met: {miss}");
        }
    }
}
