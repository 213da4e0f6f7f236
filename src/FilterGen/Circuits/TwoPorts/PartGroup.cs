using FilterGen.Numerics;

namespace FilterGen.Circuits.TwoPorts;

/// <summary>
/// A resistor, an inductor or a capacitor, by the first letter of its name. The value is as a netlist prints it.
/// </summary>
internal sealed record WiredPart(string Name, string From, string To, double Value)
{
    public string Kind =>
        Name[0] switch
        {
            'R' => "resistor",
            'L' => "inductor",
            _ => "capacitor",
        };

    public string Unit =>
        Name[0] switch
        {
            'R' => "ohm",
            'L' => "H",
            _ => "F",
        };

    /// <summary>The value as people write it.</summary>
    public string Text => Quantity.WithUnit(Value, Unit, 4);

    public string Printed => Netlist.Print(Value);
}

/// <summary>Parts that do one job, with a line that says which.</summary>
internal sealed record PartGroup(string Comment, ImmutableArray<WiredPart> Parts);
