namespace FilterGen.Design.Fractional;

/// <summary>What a filter takes from a two-port.</summary>
internal enum PortQuantity
{
    /// <summary>The voltage at the load over that of the source, U2/E.</summary>
    Transfer,

    /// <summary>The current in the load over the voltage of the source, I2/E.</summary>
    Current,

    /// <summary>The transfer between image impedances, exp(-a - jb); for a line, its propagation.</summary>
    ImageTransfer,

    /// <summary>The image impedance at the input; for a line, its surge impedance.</summary>
    ImageImpedance,
    InputImpedance,

    // The entries of the chain matrix come last, which Line.IsChainEntry relies on.
    A11,
    A12,
    A21,
    A22,
}
