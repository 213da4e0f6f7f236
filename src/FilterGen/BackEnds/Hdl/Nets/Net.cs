using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>
/// A signed word in hardware, and what drives it. Its fields are set while a core is put together, and not after.
/// </summary>
/// <param name="id">Its number in its core, in order of creation.</param>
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

    /// <summary>Null unless the gate is <see cref="Gate.Macro"/>.</summary>
    public Macro? Macro { get; init; }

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

    /// <summary>Whether it is built on a carry chain.</summary>
    public bool IsAdder => IsSum || gate is Gate.Negate or Gate.Round;

    /// <summary>Whether it is a state whose source was made no earlier than itself, as in a feedback loop.</summary>
    public bool IsFedBack => IsState && A.Net.Id >= Id;

    /// <summary>Whether its value is there as a clock starts.</summary>
    public bool IsSettled => gate is Gate.Port or Gate.Register or Gate.Constant;

    public IEnumerable<Operand> Operands => new[] { A, B, When ?? default }.Where(operand => operand.Net is not null);
}
