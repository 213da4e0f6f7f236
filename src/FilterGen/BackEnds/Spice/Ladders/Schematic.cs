namespace FilterGen.BackEnds.Spice.Ladders;

/// <summary>A drawing of a circuit, in pixels from its top left corner.</summary>
internal sealed record Schematic(
    int Width,
    int Height,
    IReadOnlyList<Symbol> Symbols,
    IReadOnlyList<Label> Labels,
    IReadOnlyList<Wire> Wires,
    IReadOnlyList<Dot> Dots
);

/// <summary>A part's symbol, centred on a point and turned by <paramref name="Degrees"/>.</summary>
internal sealed record Symbol(string Kind, int X, int Y, int Degrees);

/// <summary>A line of text on its baseline; <paramref name="Anchor"/> is SVG's.</summary>
internal sealed record Label(string Text, int X, int Y, string Anchor, bool IsName);

/// <summary>A straight piece of wire.</summary>
internal sealed record Wire(int X1, int Y1, int X2, int Y2);

/// <summary>A junction of wires; or if it is open, a place where a row continues on another.</summary>
internal sealed record Dot(int X, int Y, bool IsOpen = false);
