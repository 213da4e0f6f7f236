namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>What one clock does to a sample.</summary>
/// <param name="Values">In order of evaluation.</param>
/// <param name="Registers">What takes a new value at the clock's end.</param>
internal sealed record Step(ImmutableArray<Net> Values, ImmutableArray<Net> Registers)
{
    public IEnumerable<Net> Nets => Values.Concat(Registers);
}

/// <summary>
/// A part of a core that gets a comment and a process of its own. It reads only registers, and ends in them.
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
        field ??= Nets.SelectMany(net => net.Operands.Select(operand => (net, operand)))
            .ToLookup(use => use.operand.Net);
}
