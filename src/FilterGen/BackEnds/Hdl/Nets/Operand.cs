using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>
/// A shifted net, floor(Net / 2^Down) 2^Up, which takes only wiring. The default value stands for no operand.
/// </summary>
internal readonly record struct Operand(Net Net, int Down = 0, int Up = 0)
{
    public ValueRange Range => (Net.Range >> Down) << Up;

    public int Bits => Math.Max(Net.Bits - Down, 1) + Up;

    /// <summary>Whether it is the net itself, with no shift.</summary>
    public bool IsWhole => Down == 0 && Up == 0;

    /// <summary>The operand whose lowest bit is the highest that this one's shift drops.</summary>
    public Operand WithDroppedBit => this with { Down = Down - 1 };

    /// <summary>This operand times 2^exponent, rounded down.</summary>
    public Operand Scaled(int exponent) => new(Net, Down + Math.Max(-exponent - Up, 0), Math.Max(Up + exponent, 0));
}
