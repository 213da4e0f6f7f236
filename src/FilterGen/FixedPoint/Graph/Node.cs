namespace FilterGen.FixedPoint.Graph;

/// <summary>One integer operation. A and B index other nodes; only a delay may refer forward.</summary>
internal sealed record Node(Operation Operation, int A = 0, int B = 0, long Constant = 0, string? Name = null)
{
    /// <summary>
    /// Whether it is an unrounded product, or a sum of them, which may be twice as wide as the words around it.
    /// </summary>
    public bool IsLong { get; init; }

    public bool IsShift => Operation is Operation.ShiftFloor or Operation.ShiftNearest;

    public bool IsSum => Operation is Operation.Add or Operation.Subtract;

    public int[] Operands =>
        Operation switch
        {
            Operation.Input => [],
            Operation.Add or Operation.Subtract => [A, B],
            Operation.Delay or Operation.Multiply => [A],
            Operation.ShiftFloor or Operation.ShiftNearest or Operation.Saturate => [A],
        };
}
