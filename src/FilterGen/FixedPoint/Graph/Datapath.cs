using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Graph;

/// <summary>
/// Every switch on this names each member and has no catch-all, so that a new one cannot pass for another.
/// </summary>
internal enum Operation
{
    /// <summary>The input sample.</summary>
    Input,

    /// <summary>The value that A had one sample earlier; zero at rest.</summary>
    Delay,

    /// <summary>A * Constant, exactly.</summary>
    Multiply,

    /// <summary>The node's <see cref="Convolution"/> of the input.</summary>
    Convolve,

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

/// <summary>One integer operation. A and B index other nodes; only a delay may refer forward.</summary>
internal sealed record Node(
    Operation Operation,
    int A = 0,
    int B = 0,
    long Constant = 0,
    string? Name = null,
    Convolution? Convolution = null
)
{
    /// <summary>
    /// Whether it is a whole product, or a sum of them, which may be twice as wide as the words around it.
    /// </summary>
    public bool IsLong { get; init; }

    public bool IsShift => Operation is Operation.ShiftFloor or Operation.ShiftNearest;

    public bool IsSum => Operation is Operation.Add or Operation.Subtract;

    public int[] Operands =>
        Operation switch
        {
            Operation.Input => [],
            Operation.Add or Operation.Subtract => [A, B],
            Operation.Delay or Operation.Multiply or Operation.Convolve => [A],
            Operation.ShiftFloor or Operation.ShiftNearest or Operation.Saturate => [A],
        };
}

/// <summary>
/// A run of nodes that reads nothing outside itself but its <paramref name="Inputs"/>, which are the outputs of the
/// stage before. Hardware may put registers between two stages.
/// </summary>
/// <param name="Name">An identifier.</param>
/// <param name="Nodes">The stage's nodes, in order of evaluation.</param>
/// <param name="Inputs">The nodes it reads.</param>
/// <param name="Outputs">The nodes it passes on: one for each branch of the filter.</param>
/// <param name="Description">For comments: a phrase for what it computes, then any lines of detail.</param>
/// <param name="FractionBits">How far its words reach below the LSB of a sample at the nominal gain.</param>
internal sealed record Stage(
    string Name,
    ImmutableArray<int> Nodes,
    ImmutableArray<int> Inputs,
    ImmutableArray<int> Outputs,
    ImmutableArray<string> Description,
    int FractionBits
)
{
    /// <summary>The description with the format of its words.</summary>
    public ImmutableArray<string> Comment =>
        [
            $"{Description[0]}; its words "
                + $"{(FractionBits >= 0 ? $"carry {Quantity.Count(FractionBits, "bit")} below" : $"end {Quantity.Count(-FractionBits, "bit")} above")} "
                + "a sample's LSB.",
            .. Description[1..],
        ];
}

/// <summary>
/// A digital filter as a graph of integer operations, in order of evaluation. Node 0 is the input, and the last node
/// saturates the output. The proofs, the simulator and the emitters work on this alone.
/// </summary>
internal sealed record Datapath(ImmutableArray<Node> Nodes, ImmutableArray<Stage> Stages, int SampleBits)
{
    /// <summary>The delay nodes, which are the filter's state.</summary>
    public ImmutableArray<int> Delays { get; } =
    [.. Enumerable.Range(0, Nodes.Length).Where(i => Nodes[i].Operation == Operation.Delay)];

    /// <summary>The length of a delay line between the filter's input and node 0.</summary>
    public int Lag { get; init; }

    /// <summary>The shift that rounds the output; null where there is nothing to round.</summary>
    public int? Rounder { get; init; }

    /// <summary>Every output that does not saturate is a multiple of this power of two.</summary>
    public long OutputStep { get; init; } = 1;

    /// <summary>
    /// How far the linear filter that reports give can be from this graph's, for want of digits in a double.
    /// </summary>
    public double SlackLsb { get; init; }

    /// <summary>The output before it saturates.</summary>
    public int LinearOutput => Nodes[^1].A;

    /// <summary>The node that has a convolution, of which there is at most one.</summary>
    public int? Convolver { get; } =
        Nodes
            .Index()
            .Where(node => node.Item.Convolution is not null)
            .Select(node => (int?)node.Index)
            .SingleOrDefault();

    /// <summary>The taps of that node; none without one.</summary>
    public ImmutableArray<long> Taps => Convolver is { } node ? Nodes[node].Convolution!.Taps : [];

    /// <summary>What the input and its convolution hold after a unit impulse.</summary>
    public (int Node, double[] Samples)[] Impulse =>
        Convolver is { } node ? [(0, [1]), (node, [.. Taps.Select(tap => (double)tap)])] : [(0, [1])];

    /// <summary>About how many operations a sample takes.</summary>
    public int Work => Nodes.Length + (2 * Taps.Length);

    public ValueRange SampleRange => ValueRange.OfBits(SampleBits);

    /// <summary>
    /// Whether a node is the high word of a product of two 32-bit words, for which a core may have an instruction.
    /// </summary>
    public bool IsHighProduct(int index, ImmutableArray<ValueRange> ranges) =>
        Nodes[index] is { IsShift: true, Constant: 32 } shift
        && Nodes[shift.A]
            is { Operation: Operation.Multiply, Name: null, Constant: >= int.MinValue and <= int.MaxValue } product
        && ranges[product.A].Bits <= 32;

    /// <summary>
    /// For a shift of a product with a constant between 0 and the shift's divisor: the other factor, and that constant.
    /// </summary>
    public (int Factor, long Constant)? Fraction(int index) =>
        Nodes[index] is { IsShift: true } shift
        && Nodes[shift.A] is { Operation: Operation.Multiply, Name: null, Constant: > 1 } product
        && product.Constant >> (int)shift.Constant == 0
            ? (product.A, product.Constant)
            : null;

    /// <summary>Whether a shift to nearest can add its half first, in a 32-bit word.</summary>
    public bool HasRoomToRound(int index, ImmutableArray<ValueRange> ranges) =>
        Nodes[index] is { Operation: Operation.ShiftNearest, Constant: < 32 } shift
        && ranges[shift.A].Bits <= 32
        && ranges[shift.A].Max + (1L << ((int)shift.Constant - 1)) <= int.MaxValue;

    /// <summary>Whether the output is such a shift, saturated.</summary>
    public bool IsShiftedSaturation(ImmutableArray<ValueRange> ranges) =>
        HasRoomToRound(LinearOutput, ranges) && ranges[LinearOutput].Bits > SampleBits;

    /// <summary>The nodes that read each node.</summary>
    public ILookup<int, int> Users() =>
        Nodes
            .SelectMany((node, user) => node.Operands.Select(operand => (operand, user)))
            .ToLookup(use => use.operand, use => use.user);

    /// <summary>
    /// Each node's name; for one without, that of the value or the next state that it leads to, with a suffix.
    /// </summary>
    public string[] PartNames()
    {
        string[] names = [.. Nodes.Select(node => node.Name!)];
        foreach (int delay in Delays)
        {
            names[Nodes[delay].A] ??= $"{names[delay]}_next";
        }

        for (int user = Nodes.Length - 1; user > 0; user--)
        {
            names[user] ??= "unused";
            foreach (int operand in Nodes[user].Operands)
            {
                names[operand] ??= names[user].EndsWith("_part", StringComparison.Ordinal)
                    ? names[user]
                    : $"{names[user]}_part";
            }
        }

        return names;
    }

    public IEnumerable<int> DelaysOf(Stage stage) => stage.Nodes.Where(i => Nodes[i].Operation == Operation.Delay);

    /// <summary>The named nodes without a memory: those that get a line of their own in generated code.</summary>
    public IEnumerable<int> ValuesOf(Stage stage) =>
        stage.Nodes.Where(i => Nodes[i] is { Name: not null, Operation: not (Operation.Delay or Operation.Convolve) });
}
