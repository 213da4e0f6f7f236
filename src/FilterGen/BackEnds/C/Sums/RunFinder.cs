using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.C.Sums;

/// <summary>Gathers the products of taps, newest input first, into runs.  A tap of zero gets no multiply.</summary>
/// <param name="Lanes">The inputs are dealt to so many lanes in turn. The newest is in lane 0.</param>
/// <param name="Past">The offset of the newest sample in each lane.</param>
/// <param name="ZeroPeriod">The distance at which zeros may recur, as in a Nyquist filter.</param>
internal sealed record RunFinder(int Lanes, int Past, int ZeroPeriod)
{
    /// <summary>One product for each tap.</summary>
    public IEnumerable<Run> Plain(ImmutableArray<long> taps) => Gather(Operand.Sample, Unfolded(taps));

    /// <summary>One product for each mirrored pair of taps, if they are symmetric.</summary>
    public IEnumerable<Run> Folded(ImmutableArray<long> taps)
    {
        int first = taps.TakeWhile(tap => tap == 0).Count();
        if (first == taps.Length)
        {
            return [];
        }

        var sum = new Convolution([.. taps.AsSpan()[first..].TrimEnd(0L)]);
        if (sum.Symmetry == 0)
        {
            return Plain(taps);
        }

        // The older sample leads, so that the largest taps come last.
        IEnumerable<TapTerm> pairs = sum
            .Terms.Where(term => term.Mirror is not null)
            .Select(term => new TapTerm(sum.Symmetry * term.Tap, first + term.Mirror!.Value, first + term.Delay));
        IEnumerable<TapTerm> centre = sum
            .Terms.Where(term => term.Mirror is null)
            .Select(term => term with { Delay = first + term.Delay });
        return Gather(sum.Symmetry > 0 ? Operand.Sum : Operand.Difference, [.. pairs])
            .Concat(Gather(Operand.Sample, [.. centre]));
    }

    /// <summary>One dual multiply for each two taps whose samples stand side by side.</summary>
    public IEnumerable<Run> Paired(ImmutableArray<long> taps) =>
        Gather(Operand.Sample, Unfolded(taps), Lanes, maxStep: 1).Select(InPairs);

    /// <summary>
    /// An odd tap at the end takes a zero for its neighbour, which costs less than a multiply of its own.
    /// </summary>
    private static Run InPairs(Run run) =>
        run.Count == 1 ? run : new(Operand.Neighbours, [.. run.Taps, .. new long[run.Count % 2]], run.First, Step: 2);

    private static TapTerm[] Unfolded(ImmutableArray<long> taps) =>
        [.. taps.Select((tap, delay) => new TapTerm(tap, delay, Mirror: null)).Where(term => term.Tap != 0)];

    private Place PlaceOf(int delay) => new(delay % Lanes, Past - (delay / Lanes));

    /// <summary>Zeros that recur would break a run often, unless each run keeps to one place in their period.</summary>
    private List<Run> Gather(Operand operand, TapTerm[] terms)
    {
        List<Run> byLane = Gather(operand, terms, Lanes, int.MaxValue);
        if (Lanes > 1 || byLane.Count <= ZeroPeriod)
        {
            return byLane;
        }

        List<Run> byPeriod = Gather(operand, terms, ZeroPeriod, int.MaxValue);
        return byPeriod.Count < byLane.Count ? byPeriod : byLane;
    }

    private List<Run> Gather(Operand operand, TapTerm[] terms, int period, int maxStep)
    {
        List<Run> runs = [];
        foreach (IGrouping<int, TapTerm> group in terms.GroupBy(term => term.Delay % period).OrderBy(each => each.Key))
        {
            TapTerm[] sorted = [.. group.OrderByDescending(term => term.Delay)];
            int StepAfter(int k) => (sorted[k].Delay - sorted[k + 1].Delay) / Lanes;

            for (int start = 0, end = 1; start < sorted.Length; start = end, end = start + 1)
            {
                int step = end < sorted.Length ? Math.Min(StepAfter(start), maxStep) : 1;
                while (end < sorted.Length && StepAfter(end - 1) == step)
                {
                    end++;
                }

                ImmutableArray<long> taps = [.. sorted[start..end].Select(term => term.Tap)];
                runs.Add(
                    new(operand, taps, PlaceOf(sorted[start].Delay), step)
                    {
                        Mirror = PlaceOf(sorted[start].Mirror ?? 0),
                    }
                );
            }
        }

        return runs;
    }
}
