using FilterGen.BackEnds.Common;
using FilterGen.Design.Responses;

namespace FilterGen.BackEnds.Spice.Common;

/// <summary>
/// A finished circuit of any topology, which targets that follow each other share. Its properties are cheap. Its
/// methods may simulate, so a use that wants only the response pays for no analysis.
/// </summary>
internal interface ISpiceCircuit
{
    /// <summary>The response of the parts as built.</summary>
    ILinearFilter Response { get; }

    /// <summary>The design that it follows.</summary>
    IDesign Design { get; }

    /// <summary>Null for a circuit that has no input impedance to show.</summary>
    IInputPort? InputPort { get; }

    /// <summary>Picks its own from the lists of templates that a target file has.</summary>
    ImmutableArray<(string Suffix, string Template)> TemplatesIn(ICircuitTemplates target);

    CircuitView MakeView(string name, string? dialect);

    CircuitChecks MakeChecks();

    CircuitReport MakeReport();

    /// <summary>What the user should know of how it was built and is checked.</summary>
    IEnumerable<string> ListNotes();
}

/// <summary>The lists of templates in the file of a circuit target.</summary>
internal interface ICircuitTemplates
{
    /// <summary>The templates for a ladder.</summary>
    ImmutableArray<(string Suffix, string Template)> Templates { get; }

    /// <summary>The templates for the circuit of a line or a fractional section.</summary>
    ImmutableArray<(string Suffix, string Template)> TwoPortTemplates { get; }
}
