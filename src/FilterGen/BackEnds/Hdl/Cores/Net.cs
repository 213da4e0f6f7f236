using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Cores;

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

    /// <summary>The net's <see cref="Convolution"/> of A, as a loop over a table.</summary>
    Convolve,

    /// <summary>A, plus the highest of the bits that its shift dropped.</summary>
    Round,

    /// <summary>A, limited to the width of a sample.</summary>
    Saturate,

    /// <summary>As many of A's lowest bits as the range has room for, without a sign.</summary>
    LowBits,
}

/// <summary>floor(Net / 2^Down) 2^Up, which is only wiring.</summary>
internal readonly record struct Operand(Net Net, int Down = 0, int Up = 0)
{
    public ValueRange Range => (Net.Range >> Down) << Up;

    public int Bits => Math.Max(Net.Bits - Down, 1) + Up;

    public bool IsWhole => Down == 0 && Up == 0;

    /// <summary>Times 2^exponent, rounded down.</summary>
    public Operand Scaled(int exponent) => new(Net, Down + Math.Max(-exponent - Up, 0), Math.Max(Up + exponent, 0));
}

/// <summary>
/// A signed word in hardware, and what drives it. Its fields are set while a core is put together, and not after.
/// </summary>
/// <param name="id">Its number in its core.</param>
/// <param name="name">An identifier.</param>
/// <param name="gate">What it computes.</param>
/// <param name="range">The values that it can take, which set its width.</param>
internal sealed class Net(int id, string name, Gate gate, ValueRange range)
{
    public int Id => id;

    public string Name => name;

    public Gate Gate => gate;

    public ValueRange Range => range;

    public int Bits { get; } = range.Bits;

    public Operand A { get; set; }

    public Operand B { get; set; }

    /// <summary>Unless the lowest bit of this is set, a sum gives A and a copy gives zero.</summary>
    public Operand? When { get; set; }

    public Convolution? Convolution { get; init; }

    /// <summary>Whether a register is part of the filter's memory, which a reset clears.</summary>
    public bool IsState { get; init; }

    /// <summary>Whether the word that is declared holds the ones' complement of the value.</summary>
    public bool IsInverted { get; set; }

    /// <summary>
    /// Whether a sum is built as not (not A -+ B), so that its adder takes the complement of each input.
    /// </summary>
    public bool IsFlipped { get; set; }

    /// <summary>
    /// For a sum of two terms with the same sign bit, the bits that are added; see <see cref="SharedSigns"/>.
    /// </summary>
    public int? BitsBelowSign { get; set; }

    public bool IsSum => gate is Gate.Add or Gate.Subtract;

    /// <summary>Whether its value is there as a clock starts.</summary>
    public bool IsSettled => gate is Gate.Port or Gate.Register or Gate.Constant;

    public IEnumerable<Operand> Operands => new[] { A, B, When ?? default }.Where(operand => operand.Net is not null);
}
