using FilterGen.Circuits.Parts;
using FilterGen.Design.Requests;

namespace FilterGen.BackEnds.Spice.Common;

/// <summary>The step bench's times as printed: its end, its longest time step, and the rise of its source.</summary>
internal sealed record StepView(string End, string Longest, string Rise);

/// <summary>What the templates of every circuit show.</summary>
internal abstract class CircuitView(string name, string? dialect)
{
    public string Name => name;

    public string Subcircuit => SpiceNames.Subcircuit(name);

    public bool Ltspice => dialect == "ltspice";

    /// <summary>The lines that head the circuit's files.</summary>
    public required IReadOnlyList<string> Banner { get; init; }

    /// <summary>What the parts are, and the choices that were made.</summary>
    public required ImmutableArray<string> Remarks { get; init; }

    public required ImmutableArray<Sweep> Sweeps { get; init; }

    public required StepView Step { get; init; }

    protected static ImmutableArray<string> BannerOf(string name, string headline, IEnumerable<Fact> facts) =>
        [$"{name}: {headline}.", .. facts.Select(fact => fact.ToString())];

    protected static Fact FidelityFact(double fidelityDb, string reference) =>
        new("Fidelity", $"{CircuitFidelity.Text(fidelityDb)} against {reference}");
}
