using FilterGen.Circuits.Netlists;

namespace FilterGen.Circuits.TwoPorts;

/// <summary>Parts that do one job, with a line that says which. Their values are as a netlist prints them.</summary>
internal sealed record PartGroup(string Comment, ImmutableArray<PassivePart> Parts);
