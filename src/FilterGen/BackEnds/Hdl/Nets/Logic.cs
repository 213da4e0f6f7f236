namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>What one clock does to a sample.</summary>
/// <param name="Values">The nets without a memory, in order of evaluation.</param>
/// <param name="Registers">The nets that take a new value at the clock's end.</param>
internal sealed record Step(ImmutableArray<Net> Values, ImmutableArray<Net> Registers)
{
    public IEnumerable<Net> Nets => Values.Concat(Registers);
}

/// <summary>
/// Some steps that get a comment and a process of their own. A block reads only registers, and ends in them.
/// </summary>
internal sealed record Block(string Name, ImmutableArray<string> Comment, ImmutableArray<Step> Steps)
{
    public IEnumerable<Net> Nets => Steps.SelectMany(step => step.Nets);
}

/// <summary>
/// A core's arithmetic: a pipeline from its ports to one result. Both languages, the simulator and the estimates are
/// made from this.
/// </summary>
internal sealed record Logic(ImmutableArray<Net> Ports, ImmutableArray<Block> Blocks, Net Result)
{
    public ImmutableArray<Step> Steps { get; } = [.. Blocks.SelectMany(block => block.Steps)];

    public IEnumerable<Net> Nets => Steps.SelectMany(step => step.Nets);

    /// <summary>Every use of each net.</summary>
    public ILookup<Net, (Net Reader, Operand Operand)> Uses =>
        field ??= Nets.SelectMany(reader => reader.Operands.Select(operand => (reader, operand)))
            .ToLookup(use => use.operand.Net);
}
