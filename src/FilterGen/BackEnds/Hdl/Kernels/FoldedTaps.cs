using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Kernels;

/// <summary>
/// Builds a convolution in folded direct form: over a line of samples, with mirrored pairs added first. The graph of
/// adders that would make the taps' multiples is run backwards: whatever is to be multiplied by 13 = 4 * 3 + 1 is
/// summed, and handed to the sums for 3 and for 1.
/// </summary>
/// <param name="builder">Takes the nets.</param>
/// <param name="sum">The taps, of which some are not zero.</param>
/// <param name="line">The samples, newest first.</param>
internal sealed class FoldedTaps(LogicBuilder builder, Convolution sum, IReadOnlyList<Operand> line)
{
    public Term Build(string name)
    {
        ImmutableArray<(long Multiple, Adder Adder)> adders = AdderGraph.Plan(sum.Taps);

        // These lists hold what is still to be multiplied by each odd number.
        Dictionary<long, List<Addend>> pending = adders
            .Select(adder => adder.Multiple)
            .Append(1)
            .ToDictionary(multiple => multiple, _ => new List<Addend>());
        foreach (TapTerm term in sum.Terms)
        {
            pending[Dyadic.OddPart(term.Tap)].Add(BuildPair(term).TimesRestOf(term.Tap));
        }

        foreach ((long multiple, Adder adder) in adders.Reverse())
        {
            if (pending[multiple].Count > 0)
            {
                Addend total = BuildTree(Invariant($"for{multiple}"), pending[multiple]);
                pending[Math.Abs(adder.A)].Add(total.TimesRestOf((long)Math.Sign(adder.A) << adder.ShiftA));
                pending[Math.Abs(adder.B)].Add(total.TimesRestOf((long)Math.Sign(adder.B) << adder.ShiftB));
            }
        }

        return BuildTree(name, pending[1]).Term;
    }

    /// <summary>Builds what a tap multiplies: one sample, or a mirrored pair.</summary>
    private Addend BuildPair(TapTerm term)
    {
        var newer = new Term(line[term.Delay]);
        if (term.Mirror is not { } mirror)
        {
            return new(newer, new() { [term.Delay] = 1 }, Depth: 0);
        }

        var older = new Term(line[mirror], IsNegated: sum.Symmetry < 0);
        Term pair = builder.Sum(Invariant($"pair{term.Delay}"), newer, older);
        return new(pair, new() { [term.Delay] = 1, [mirror] = sum.Symmetry }, Depth: 1);
    }

    /// <summary>Builds a tree of adders that takes the earliest addends first, and of those the narrowest.</summary>
    private Addend BuildTree(string name, List<Addend> addends)
    {
        var open = new PriorityQueue<Addend, (int Depth, int Bits, int Order)>();
        int offered = 0;
        void Offer(Addend addend)
        {
            open.Enqueue(addend, (addend.Depth, addend.Term.Operand.Bits, offered));
            offered++;
        }

        addends.ForEach(Offer);
        while (open.Count > 1)
        {
            Addend a = open.Dequeue();
            Addend b = open.Dequeue();
            bool isRoot = open.Count == 0;
            Offer(BuildSum(isRoot ? name : $"{name}_part", a, b));
        }

        return open.Dequeue();
    }

    private Addend BuildSum(string name, Addend a, Addend b)
    {
        Dictionary<int, long> weights = a
            .Weights.Concat(b.Weights)
            .AggregateBy(weight => weight.Key, 0L, (total, weight) => total + weight.Value)
            .ToDictionary();
        ValueRange range = default;
        foreach (long weight in weights.Values)
        {
            range += line[0].Range * weight;
        }

        return new(builder.Sum(name, a.Term, b.Term, range), weights, Math.Max(a.Depth, b.Depth) + 1);
    }

    /// <summary>A term that is still to be added.</summary>
    /// <param name="Term">Where it is in the logic.</param>
    /// <param name="Weights">The weight that it gives the sample at each delay, which sets its range exactly.</param>
    /// <param name="Depth">The number of adders on its longest path.</param>
    private sealed record Addend(Term Term, Dictionary<int, long> Weights, int Depth)
    {
        /// <inheritdoc cref="Term.TimesRestOf"/>
        public Addend TimesRestOf(long constant)
        {
            long factor = constant / Dyadic.OddPart(constant);
            Dictionary<int, long> scaled = Weights.ToDictionary(weight => weight.Key, weight => weight.Value * factor);
            return new(Term.TimesRestOf(constant), scaled, Depth);
        }
    }
}
