namespace FilterGen.Circuits.Ladders;

/// <summary>What lies beyond the last arm of a shunt-first prototype with a source of 1 ohm.</summary>
internal enum FarEnd
{
    /// <summary>A resistor of 1 ohm or less.</summary>
    Lower,

    /// <summary>A resistor of more than 1 ohm.</summary>
    Higher,

    /// <summary>An open circuit after a shunt arm, or a short after a series one.</summary>
    Lossless,
}
