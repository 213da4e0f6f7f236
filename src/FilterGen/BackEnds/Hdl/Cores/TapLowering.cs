using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>The two ways to build a convolution at a sample a clock.</summary>
internal sealed class TapLowering(LogicBuilder builder, string name, Convolution sum, Operand sample)
{
    /// <summary>
    /// Multiples of one sample, added to a line of partial sums. A register holds its sum without the sign and the low
    /// zeros.
    /// </summary>
    public Term Transposed(Dictionary<long, Term> multiples)
    {
        ImmutableArray<long> taps = sum.Taps;
        Term Product(long tap) => multiples[Dyadic.OddPart(tap)].TimesRestOf(tap);
        if (multiples.Count > 1)
        {
            builder.EndBlock(
                "products",
                ["The multiples of the sample that the taps need, but for signs and powers of two."],
                taps.Where(tap => tap != 0).Select(tap => Product(tap).Operand.Net)
            );
        }

        Term? total = null;
        ValueRange range = default;
        for (int k = taps.Length - 1; k >= 0; k--)
        {
            if (total is { Operand: var held } later)
            {
                total = later with
                {
                    Operand = builder
                        .State(Invariant($"partial{k + 1}"), held.Net.Range, held with { Up = 0 })
                        .Scaled(held.Up),
                };
            }

            range += sample.Range * taps[k];
            total =
                taps[k] == 0 ? total
                : total is { } rest
                    ? builder.Sum(k == 0 ? name : Invariant($"{name}{k}"), rest, Product(taps[k]), range)
                : Product(taps[k]);
        }

        return total!.Value;
    }

    /// <summary>
    /// A line of samples, with mirrored pairs added first. The graph of adders that would make the taps' multiples is
    /// run backwards: whatever is to be multiplied by 13 = 4 * 3 + 1 is summed, and handed to the sums for 3 and for 1.
    /// </summary>
    public Term Folded()
    {
        List<Operand> line = [sample];
        for (int last = sum.Terms.Max(term => term.Mirror ?? term.Delay); line.Count <= last; )
        {
            line.Add(builder.State(Invariant($"past{line.Count}"), sample.Range, line[^1]));
        }

        (long Multiple, Adder Adder)[] adders = [.. new AdderGraph(sum.Taps).Adders.Reverse()];
        Dictionary<long, List<Part>> wanted = adders
            .Select(adder => adder.Multiple)
            .Append(1)
            .ToDictionary(multiple => multiple, _ => new List<Part>());
        foreach ((long tap, int delay, int? mirror) in sum.Terms)
        {
            Term pair = mirror is { } other
                ? builder.Sum(Invariant($"pair{delay}"), new(line[delay]), new(line[other], sum.Symmetry < 0))
                : new(line[delay]);
            Dictionary<int, long> weights = mirror is null
                ? new() { [delay] = 1 }
                : new() { [delay] = 1, [mirror.Value] = sum.Symmetry };
            wanted[Dyadic.OddPart(tap)].Add(new Part(pair, weights, mirror is null ? 0 : 1).TimesRestOf(tap));
        }

        foreach ((long multiple, Adder adder) in adders.Where(adder => wanted[adder.Multiple].Count > 0))
        {
            Part total = Total(Invariant($"for{multiple}"), wanted[multiple]);
            wanted[Math.Abs(adder.A)].Add(total.TimesRestOf((long)Math.Sign(adder.A) << adder.ShiftA));
            wanted[Math.Abs(adder.B)].Add(total.TimesRestOf((long)Math.Sign(adder.B) << adder.ShiftB));
        }

        return Total(name, wanted[1]).Term;
    }

    /// <summary>A tree that takes the earliest parts first, and of those the smallest.</summary>
    private Part Total(string stem, List<Part> parts)
    {
        int count = 0;
        var open = new PriorityQueue<Part, (int, int, int)>();
        void Offer(Part part) => open.Enqueue(part, (part.Depth, part.Term.Operand.Bits, count++));
        parts.ForEach(Offer);
        while (open.Count > 1)
        {
            (Part a, Part b) = (open.Dequeue(), open.Dequeue());
            Dictionary<int, long> weights = a
                .Weights.Concat(b.Weights)
                .AggregateBy(weight => weight.Key, 0L, (total, weight) => total + weight.Value)
                .ToDictionary();
            ValueRange range = weights.Values.Aggregate(default(ValueRange), (total, weight) =>
                total + (sample.Range * weight)
            );
            Offer(
                new(
                    builder.Sum(open.Count == 0 ? stem : $"{stem}_part", a.Term, b.Term, range),
                    weights,
                    Math.Max(a.Depth, b.Depth) + 1
                )
            );
        }

        return open.Dequeue();
    }

    /// <summary>
    /// A term, with the weight that it gives each sample of the line, from which its range follows exactly.
    /// </summary>
    private sealed record Part(Term Term, Dictionary<int, long> Weights, int Depth)
    {
        public Part TimesRestOf(long constant) =>
            new(
                Term.TimesRestOf(constant),
                Weights.ToDictionary(
                    weight => weight.Key,
                    weight => weight.Value * (constant / Dyadic.OddPart(constant))
                ),
                Depth
            );
    }
}
