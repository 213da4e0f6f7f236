namespace FilterGen.FixedPoint.Graph;

/// <summary>
/// What a node computes. Every switch on this names each member and has no catch-all, so that a new one cannot
/// pass for another.
/// </summary>
internal enum Operation
{
    /// <summary>The graph's input; see <see cref="GraphInput"/>.</summary>
    Input,

    /// <summary>The value that A had one sample earlier; zero at rest.</summary>
    Delay,

    /// <summary>A * Constant, exactly.</summary>
    Multiply,

    /// <summary>A + B.</summary>
    Add,

    /// <summary>A - B.</summary>
    Subtract,

    /// <summary>floor(A / 2^Constant).</summary>
    ShiftFloor,

    /// <summary>floor(A / 2^Constant + 1/2).</summary>
    ShiftNearest,

    /// <summary>A, limited to Constant bits.</summary>
    Saturate,
}
