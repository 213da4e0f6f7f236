namespace FilterGen.BackEnds.Hdl.Programs;

/// <summary>A sum's node, and the clock of its first instruction.</summary>
internal readonly record struct ScheduledSum(int Node, int Start);

/// <summary>
/// Orders sums by list scheduling. It takes next whichever can start soonest, and of those the one with the longest
/// chain waiting for it. The output comes last. A sum takes a clock for each term, and one to be stored.
/// </summary>
/// <param name="sums">The terms of each node's sum. The output is the highest node.</param>
/// <param name="storeToRead">The clocks from one that stores a word to the first that may read it.</param>
internal sealed class SumScheduler(SortedDictionary<int, List<WordProduct>> sums, int storeToRead)
{
    // The first clock that may read each word of this sample.
    private readonly Dictionary<int, int> _readableAt = new() { [WordProduct.Input] = 0 };
    private int _freeClock;

    /// <summary>Numbers the input and the sums in the order in which they are written.</summary>
    public static Dictionary<int, int> NumberWords(List<ScheduledSum> order) =>
        order
            .Select(sum => sum.Node)
            .Prepend(WordProduct.Input)
            .Index()
            .ToDictionary(word => word.Item, word => word.Index);

    public List<ScheduledSum> Schedule()
    {
        Dictionary<int, int> waitingClocks = CriticalPaths();
        List<ScheduledSum> order = [];
        List<int> left = [.. sums.Keys];
        while (left.Count > 0)
        {
            IEnumerable<int> candidates = left.Count > 1 ? left.SkipLast(1) : left;
            int next = candidates.MinBy(node => (EarliestStart(node), -waitingClocks[node]));
            int start = EarliestStart(next);
            int storeClock = start + sums[next].Count;
            order.Add(new(next, start));
            _readableAt[next] = storeClock + storeToRead;
            _freeClock = storeClock + 1;
            left.Remove(next);
        }

        return order;
    }

    /// <summary>For each sum, the clocks of the longest chain of others that wait for it within a sample.</summary>
    private Dictionary<int, int> CriticalPaths()
    {
        Dictionary<int, int> clocks = sums.Keys.ToDictionary(node => node, _ => 0);
        foreach ((int node, List<WordProduct> terms) in sums.Reverse())
        {
            foreach (WordProduct term in terms.Where(term => term.Age == 0 && term.Source != WordProduct.Input))
            {
                clocks[term.Source] = Math.Max(clocks[term.Source], clocks[node] + terms.Count + storeToRead);
            }
        }

        return clocks;
    }

    /// <summary>It is near <see cref="int.MaxValue"/> for a sum that reads one not yet scheduled.</summary>
    private int EarliestStart(int node)
    {
        int start = _freeClock;
        foreach ((int index, WordProduct term) in sums[node].Index())
        {
            if (term.Age == 0)
            {
                start = Math.Max(start, _readableAt.GetValueOrDefault(term.Source, int.MaxValue) - index);
            }
        }

        return start;
    }
}
