using FilterGen.Circuits.Netlists;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Spice.TwoPorts;

/// <summary>A resistor, an inductor or a capacitor, as the templates of a two-port show it.</summary>
internal sealed record TwoPortPartView(string Name, string Kind, string From, string To, double Value, string Unit)
{
    /// <summary>The value as people write it.</summary>
    public string Text => Quantity.WithUnit(Value, Unit, 4);

    /// <summary>The value as a netlist prints it.</summary>
    public string Printed => SpiceNumber.Print(Value);

    public static TwoPortPartView Of(PassivePart part) =>
        new(part.Name, part.Noun, part.From, part.To, part.Value, part.Unit);
}

/// <summary>Parts that do one job, with a line that says which.</summary>
internal sealed record PartGroupView(string Comment, ImmutableArray<TwoPortPartView> Parts)
{
    public static PartGroupView Of(string comment, IEnumerable<PassivePart> parts) =>
        new(comment, [.. parts.Select(TwoPortPartView.Of)]);
}
