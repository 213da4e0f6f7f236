namespace FilterGen.Keys;

/// <summary>What a key holds.</summary>
internal enum ValueKind
{
    Text,

    /// <summary>One of the key's words.</summary>
    Word,

    WholeNumber,

    /// <summary>A number, or text with a prefix and a unit, or one of the key's words.</summary>
    Quantity,

    /// <summary>A list of quantities, or one alone.</summary>
    Quantities,

    /// <summary>A list of such lists.</summary>
    Rows,

    /// <summary>A list whose items are quantities, or pairs of them.</summary>
    Roots,

    Table,

    /// <summary>A list of tables, or one alone.</summary>
    Tables,

    /// <summary>The name of another target.</summary>
    TargetName,
}
