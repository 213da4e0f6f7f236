using System.Diagnostics;
using System.Numerics;
using FilterGen.FixedPoint.Graph;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>
/// A recursive filter as a list of sums. Multiplies and shifts fold into the weights. Each sum has a word in each of
/// two banks, which change places after every sample, so a delay is only a read from the other bank.
/// </summary>
internal sealed class SectionProgram : SerialProgram
{
    private readonly Datapath _datapath;
    private readonly ILookup<int, int> _users;
    private readonly string[] _names;

    // For each node that is stored, its terms.
    private readonly SortedDictionary<int, List<Product>> _sums = [];

    public SectionProgram(Datapath datapath, ImmutableArray<ValueRange> ranges)
    {
        (_datapath, _users, _names) = (datapath, datapath.Users(), datapath.PartNames());
        HashSet<int> partials = [];
        for (var open = new Stack<int>([datapath.LinearOutput]); open.TryPop(out int node); )
        {
            if (node != 0 && !_sums.ContainsKey(node))
            {
                (_sums[node] = TermsOf(node, partials)).ForEach(term => open.Push(term.Source));
            }
        }

        Product[] all = [.. _sums.Values.SelectMany(terms => terms)];
        Words = partials.Aggregate(ranges[0], (range, node) => range.Union(ranges[node]));

        // The input may be stored higher up in its word, where it needs smaller weights.
        (InputShift, Places, Weights) = Enumerable
            .Range(0, Words.Bits - datapath.SampleBits + 1)
            .Select(shift =>
            {
                int places = all.Select(term => term.DownWith(shift) - (int)BigInteger.TrailingZeroCount(term.Factor))
                    .Append(2)
                    .Max();
                return (
                    shift,
                    places,
                    Weights: all.Select(term => term.Weight(places, shift))
                        .Aggregate(ValueRange.OfBits(2), (range, weight) => range.Union(new(weight, weight)))
                );
            })
            .MinBy(format => format.Weights.Bits);
        Words = Words.Union(ranges[0] << InputShift);
    }

    public override ValueRange Words { get; }

    public override ValueRange Weights { get; }

    public override ValueRange Sums => Words;

    public override int Places { get; }

    public override int InputShift { get; }

    public override int Slots => _sums.Count;

    public override int Ages => 2;

    /// <summary>
    /// Takes next whichever sum can start soonest, and of those the one with the longest chain waiting for it. The
    /// output comes last.
    /// </summary>
    public override ImmutableArray<Instruction> Schedule(int wait)
    {
        Dictionary<int, int> chains = _sums.Keys.ToDictionary(node => node, _ => 0),
            readable = new() { [0] = 0 },
            slots = new() { [0] = 0 };
        foreach ((int node, List<Product> terms) in _sums.Reverse())
        {
            terms
                .FindAll(term => term is { Age: 0, Source: > 0 })
                .ForEach(term =>
                    chains[term.Source] = Math.Max(chains[term.Source], chains[node] + terms.Count + wait)
                );
        }

        List<(Product? Term, int Node)?> rows = [];
        int Start(int node) =>
            _sums[node]
                .Select(
                    (term, index) => term.Age > 0 ? 0 : readable.GetValueOrDefault(term.Source, int.MaxValue) - index
                )
                .Append(rows.Count)
                .Max();
        for (List<int> left = [.. _sums.Keys]; left.Count > 0; )
        {
            int next = left.SkipLast(left.Count > 1 ? 1 : 0).MinBy(node => (Start(node), -chains[node]));
            rows.AddRange(new (Product?, int)?[Start(next) - rows.Count]);
            rows.AddRange([.. _sums[next].Select(term => ((Product?)term, next)), (null, next)]);
            (readable[next], slots[next]) = (rows.Count - 1 + wait, slots.Count);
            left.Remove(next);
        }

        return
        [
            .. rows.Select(row =>
                row switch
                {
                    ({ } term, _) => Encode(term, slots[term.Source]),
                    (null, var node) => new Instruction
                    {
                        Stores = true,
                        Comment =
                            node == _datapath.LinearOutput
                                ? "is the result"
                                : Invariant($"is {_names[node]}, word {slots[node]}"),
                    },
                    _ => new Instruction(),
                }
            ),
        ];
    }

    /// <summary>
    /// A chain of additions is one sum, so each value that the accumulator passes through is a node with a proved
    /// range.
    /// </summary>
    private List<Product> TermsOf(int index, HashSet<int> partials)
    {
        partials.Add(index);
        if (_datapath.Nodes[index] is not { IsSum: true } node)
        {
            return [Fold(index)];
        }

        Product last = Fold(node.B);
        partials.Add(node.A);
        return
        [
            .. _users[node.A].Count() == 1 ? TermsOf(node.A, partials) : [Fold(node.A)],
            last with
            {
                IsNegated = node.Operation == Operation.Subtract,
            },
        ];
    }

    /// <summary>The node as one product. Where an operand cannot be folded into that, it is stored.</summary>
    private Product Fold(int index)
    {
        Node node = _datapath.Nodes[index];
        if (index == 0 || node.IsSum)
        {
            return new(index, 1);
        }

        (Product inner, Product stored) = (Fold(node.A), new(node.A, 1));
        return node.Operation switch
        {
            Operation.Delay => (inner.Age == 0 ? inner : stored) with { Age = 1 },
            Operation.Multiply when node.Constant == 1 => inner,
            Operation.Multiply => inner.Down == 0
                ? inner with
                {
                    Factor = inner.Factor * node.Constant,
                }
                : stored with
                {
                    Factor = node.Constant,
                },
            Operation.ShiftFloor => inner.IsNearest
                ? stored with
                {
                    Down = (int)node.Constant,
                }
                : inner with
                {
                    Down = inner.Down + (int)node.Constant,
                },
            Operation.ShiftNearest => (inner.Down == 0 ? inner : stored) with
            {
                Down = (int)node.Constant,
                IsNearest = true,
            },
            Operation.Input or Operation.Add or Operation.Subtract or Operation.Saturate =>
                throw new UnreachableException($"{node.Operation} is no part of a product."),
        };
    }

    /// <summary>
    /// To subtract a product that is rounded down, add its negative rounded up; a tie to nearest turns the same way.
    /// </summary>
    private Instruction Encode(Product term, int slot)
    {
        BigInteger weight = term.Weight(Places, InputShift);
        bool isExact = BigInteger.TrailingZeroCount(weight) >= Places;
        double size = Math.ScaleB((double)term.Factor, -term.Down);
        return new(weight, slot, term.Age)
        {
            AddsHalf = !isExact && term.IsNearest != term.IsNegated,
            AddsRest = !isExact && term.IsNegated,
            Comment =
                $"{(weight < 0 ? '-' : '+')} "
                + $"{(term.Age > 0 ? "previous " : "")}{_names[term.Source]}{(Math.Abs(size) == 1 ? "" : $" * {Quantity.Rounded(Math.Abs(size), 12)}")}",
        };
    }

    /// <summary>
    /// The word of Source, from Age samples ago, times Factor / 2^Down; rounded down or to nearest, and then perhaps
    /// negated.
    /// </summary>
    private sealed record Product(
        int Source,
        BigInteger Factor,
        int Age = 0,
        int Down = 0,
        bool IsNearest = false,
        bool IsNegated = false
    )
    {
        public int DownWith(int inputShift) => Down + (Source == 0 ? inputShift : 0);

        public BigInteger Weight(int places, int inputShift) =>
            (IsNegated ? -Factor : Factor) << places >> DownWith(inputShift);
    }
}
