namespace FilterGen.Targets;

/// <summary>Which bench a run uses.</summary>
internal enum Bench
{
    /// <summary>The bench that was delivered; for a circuit, its sweep.</summary>
    Delivered,

    /// <summary>A bench generated afresh, which no edit can have weakened.</summary>
    Fresh,

    /// <summary>A circuit's step bench.</summary>
    Step,

    /// <summary>A fresh bench with few samples, for a netlist.</summary>
    Short,

    /// <summary>None: the run synthesises a core, or places and routes it.</summary>
    None,
}
