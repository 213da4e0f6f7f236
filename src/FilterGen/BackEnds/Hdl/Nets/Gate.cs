namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>What drives a <see cref="Net"/>, in terms of its operands A and B.</summary>
internal enum Gate
{
    /// <summary>A register that the core's frame drives.</summary>
    Port,

    /// <summary>What A was when its step last ran.</summary>
    Register,

    /// <summary>The one value of its range, which is positive.</summary>
    Constant,

    Copy,
    Negate,
    Add,
    Subtract,
    Multiply,

    /// <summary>What the net's <see cref="Net.Macro"/> makes of A.</summary>
    Macro,

    /// <summary>A, plus the highest of the bits that its shift dropped.</summary>
    Round,

    /// <summary>A, limited to the width of a sample.</summary>
    Saturate,

    /// <summary>As many of A's lowest bits as the range has room for, without a sign.</summary>
    LowBits,
}
