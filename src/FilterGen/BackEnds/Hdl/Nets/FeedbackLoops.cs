namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>
/// The feedback loops of a block, which are its strongly connected components. The nets of one must share a step.
/// </summary>
internal sealed class FeedbackLoops
{
    private readonly Dictionary<Net, Net[]> _loopOf;

    private FeedbackLoops(Dictionary<Net, Net[]> loopOf) => _loopOf = loopOf;

    /// <summary>Each loop, with its nets in order of evaluation.</summary>
    public IEnumerable<Net[]> All => _loopOf.Values.Distinct();

    public static FeedbackLoops Find(BlockDraft draft)
    {
        Dictionary<Net, Net[]> loopOf = [];
        Net[] fedBack = [.. draft.Nets.Where(net => net.IsFedBack)];
        if (fedBack.Length == 0)
        {
            return new(loopOf);
        }

        HashSet<Net> inBlock = [.. draft.Nets];
        ILookup<Net, Net> readers = draft
            .Nets.SelectMany(reader => reader.Operands.Select(operand => (Source: operand.Net, Reader: reader)))
            .ToLookup(use => use.Source, use => use.Reader);
        IEnumerable<Net> SourcesOf(Net net) => net.Operands.Select(operand => operand.Net).Where(inBlock.Contains);

        foreach (Net state in fedBack)
        {
            if (loopOf.ContainsKey(state))
            {
                continue;
            }

            HashSet<Net> upstream = Reachable(state, SourcesOf);
            HashSet<Net> downstream = Reachable(state, net => readers[net]);
            Net[] loop = [.. draft.Nets.Where(net => upstream.Contains(net) && downstream.Contains(net))];
            foreach (Net net in loop)
            {
                loopOf[net] = loop;
            }
        }

        return new(loopOf);
    }

    /// <summary>The nets that must share a step with this one: its loop, or itself alone.</summary>
    public Net[] GroupOf(Net net) => _loopOf.GetValueOrDefault(net) ?? [net];

    /// <summary>The nets that are one or more moves from the start.</summary>
    private static HashSet<Net> Reachable(Net start, Func<Net, IEnumerable<Net>> neighbours)
    {
        HashSet<Net> reached = [];
        var open = new Stack<Net>([start]);
        while (open.TryPop(out Net? net))
        {
            foreach (Net neighbour in neighbours(net))
            {
                if (reached.Add(neighbour))
                {
                    open.Push(neighbour);
                }
            }
        }

        return reached;
    }
}
