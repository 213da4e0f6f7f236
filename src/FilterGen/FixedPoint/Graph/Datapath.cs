namespace FilterGen.FixedPoint.Graph;

/// <summary>
/// A digital filter as a graph of integer operations, in order of evaluation. Node 0 is the input, and the last node is
/// the output, which the last graph of a filter saturates. The proofs, the simulator and the emitters work on this
/// alone.
/// </summary>
internal sealed record Datapath(
    GraphInput Input,
    ImmutableArray<Node> Nodes,
    ImmutableArray<Stage> Stages,
    int SampleBits
)
{
    /// <summary>The widest word that the simulator and the generated C have.</summary>
    public const int MaxWordBits = 64;

    /// <summary>The delay nodes, which are the filter's state.</summary>
    public ImmutableArray<int> Delays =>
        [.. Enumerable.Range(0, Nodes.Length).Where(i => Nodes[i].Operation == Operation.Delay)];

    /// <summary>The shift that rounds the output; null where there is nothing to round.</summary>
    public int? OutputRounding { get; init; }

    /// <summary>Every output that does not saturate is a multiple of this power of two.</summary>
    public long OutputStep { get; init; } = 1;

    /// <summary>
    /// A bound on the difference between this graph's linear filter and the one in reports, whose coefficients are
    /// rounded to doubles.
    /// </summary>
    public double SlackLsb { get; init; }

    /// <summary>The output before it saturates.</summary>
    public int LinearOutput => Nodes[^1].Operation == Operation.Saturate ? Nodes[^1].A : Nodes.Length - 1;

    /// <inheritdoc cref="GraphInput.Widths"/>
    public SampleWidths Widths => Input.Widths;

    /// <summary>The range of the filter's input.</summary>
    public ValueRange InputRange => ValueRange.OfBits(Widths.Input);

    /// <summary>The range of the filter's output, which has <see cref="SampleBits"/>.</summary>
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
    /// Recognises a node that multiplies by a fraction between 0 and 1, which is (factor * constant) >> bits.
    /// </summary>
    /// <returns>The factor's node and the constant; null for any other node.</returns>
    public (int Factor, long Constant)? AsFractionalProduct(int index) =>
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

    /// <summary>Whether the output saturates a shift that <see cref="HasRoomToRound"/>.</summary>
    public bool IsShiftedSaturation(ImmutableArray<ValueRange> ranges) =>
        HasRoomToRound(LinearOutput, ranges) && ranges[LinearOutput].Bits > SampleBits;

    /// <summary>The nodes that read each node.</summary>
    public ILookup<int, int> Users() =>
        Nodes
            .SelectMany((node, user) => node.Operands.Select(operand => (operand, user)))
            .ToLookup(use => use.operand, use => use.user);

    /// <summary>
    /// A name for every node. An unnamed one is called after the value or the next state that it leads to.
    /// </summary>
    public string[] NodeNames()
    {
        string[] names = [.. Nodes.Select(node => node.Name!)];
        foreach (int delay in Delays)
        {
            names[Nodes[delay].A] ??= $"{names[delay]}_next";
        }

        for (int user = Nodes.Length - 1; user > 0; user--)
        {
            names[user] ??= "unused";
            bool isPart = names[user].EndsWith("_part", StringComparison.Ordinal);
            foreach (int operand in Nodes[user].Operands)
            {
                names[operand] ??= isPart ? names[user] : $"{names[user]}_part";
            }
        }

        return names;
    }

    public IEnumerable<int> DelaysOf(Stage stage) => stage.Nodes.Where(i => Nodes[i].Operation == Operation.Delay);

    /// <summary>The named nodes without a memory: those that get a line of their own in generated code.</summary>
    public IEnumerable<int> ValuesOf(Stage stage) =>
        stage.Nodes.Where(i => Nodes[i] is { Name: not null, Operation: not Operation.Delay });
}
