using System.Numerics;
using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Hdl.Programs;

/// <summary>
/// A recursive filter as a list of sums. Each sum has a word in each of two banks, which change places after every
/// sample, so a delay is only a read from the other bank.
/// </summary>
internal sealed class SectionProgram : SerialProgram
{
    // The bias that rounds a product has a top bit and at least one other.
    private const int MinFractionBits = 2;
    private const int MinWeightBits = 2;
    private const int DigitsInAComment = 12;

    private readonly SortedDictionary<int, List<WordProduct>> _sums;
    private readonly WeightFormat _format;

    private SectionProgram(
        Datapath graph,
        SortedDictionary<int, List<WordProduct>> sums,
        ValueRange words,
        WeightFormat format
    )
        : base(graph)
    {
        _sums = sums;
        _format = format;
        Words = words;
    }

    public override ValueRange Words { get; }

    public override ValueRange Weights => _format.Range;

    public override ValueRange Sums => Words;

    public override int FractionBits => _format.FractionBits;

    public override int InputShift => _format.InputShift;

    public override int Slots => _sums.Count;

    public override int Ages => 2;

    public override int Banks => 2;

    /// <summary>The result has an address too.</summary>
    public override int BankAddressBits => Counter.BitsFor(Slots + 1);

    public override string SequencerTemplate => "serial-sections.sbn";

    public override bool HasInstructionTable => true;

    public static SectionProgram Plan(GraphKernel kernel)
    {
        Datapath graph = kernel.Datapath;
        ImmutableArray<ValueRange> ranges = kernel.Proof.Ranges;
        ValueRange input = ranges[WordProduct.Input];
        var sums = SumsOfProducts.Extract(graph);
        ValueRange words = sums.PartialSums.Aggregate(input, (range, node) => range.Union(ranges[node]));

        // The input may be stored higher up in its word, where it needs smaller weights.
        WordProduct[] products = [.. sums.Terms.Values.SelectMany(terms => terms)];
        WeightFormat format = Enumerable
            .Range(0, words.Bits - graph.SampleBits + 1)
            .Select(inputShift => FormatFor(products, inputShift))
            .MinBy(candidate => candidate.Range.Bits);
        return new(graph, sums.Terms, words.Union(input << format.InputShift), format);
    }

    public override ImmutableArray<Instruction> Schedule(int storeToRead)
    {
        List<ScheduledSum> order = new SumScheduler(_sums, storeToRead).Schedule();

        // Words are numbered in the order in which they are written.
        Dictionary<int, int> slots = order
            .Select(sum => sum.Node)
            .Prepend(WordProduct.Input)
            .Index()
            .ToDictionary(word => word.Item, word => word.Index);
        string[] names = Graph.NodeNames();
        List<Instruction> program = [];
        foreach ((int node, int start) in order)
        {
            program.AddRange(Enumerable.Repeat(new Instruction(), start - program.Count));
            program.AddRange(_sums[node].Select(term => Encode(term, slots[term.Source], names[term.Source])));
            string meaning =
                node == Graph.LinearOutput ? "the result" : Invariant($"{names[node]}, word {slots[node]}");
            program.Add(new() { Stores = true, Comment = $"is {meaning}" });
        }

        return [.. program];
    }

    public override Resources EstimateSequencerArea(SerialMultiplier multiplier) =>
        new(Luts: Sums.Bits, FlipFlops: Weights.Bits + (2 * multiplier.Steps));

    public override int CountSequencerCells(SerialMultiplier multiplier, int weightColumns)
    {
        // Four flags travel beside the product: add, store, half and rest.
        int flags = 4 * multiplier.Steps;
        int multiplexer = Words.Bits;
        int droppedCarries = FractionBits;
        bool isWeightInBlocks = multiplier
            .Logic.Uses[multiplier.Weight]
            .All(use => use.Reader.Gate is Gate.Multiply or Gate.LowBits);
        int weightRegister = isWeightInBlocks ? 0 : weightColumns;
        return flags + multiplexer + droppedCarries + weightRegister + AddressBits;
    }

    private static WeightFormat FormatFor(WordProduct[] products, int inputShift)
    {
        int fractionBits = products
            .Select(product => product.FractionBitsNeeded(inputShift))
            .Append(MinFractionBits)
            .Max();
        ValueRange range = products
            .Select(product => product.Weight(fractionBits, inputShift))
            .Aggregate(ValueRange.OfBits(MinWeightBits), (all, weight) => all.Union(new(weight, weight)));
        return new(inputShift, fractionBits, range);
    }

    /// <summary>
    /// To subtract a product that is rounded down, add its negative rounded up; a tie to nearest turns the same way.
    /// </summary>
    private Instruction Encode(WordProduct term, int slot, string sourceName)
    {
        BigInteger weight = term.Weight(FractionBits, InputShift);
        bool isRounded = BigInteger.TrailingZeroCount(weight) < FractionBits;
        double magnitude = Math.Abs(Math.ScaleB((double)term.Factor, -term.Shift));
        char sign = weight < 0 ? '-' : '+';
        string age = term.Age > 0 ? "previous " : "";
        string factor = magnitude == 1 ? "" : $" * {Quantity.Rounded(magnitude, DigitsInAComment)}";
        return new(weight, slot, term.Age)
        {
            AddsHalf = isRounded && (term.RoundsToNearest ^ term.IsNegated),
            AddsRest = isRounded && term.IsNegated,
            Comment = $"{sign} {age}{sourceName}{factor}",
        };
    }

    /// <summary>The format of the weights, for one place of the input in its word.</summary>
    private readonly record struct WeightFormat(int InputShift, int FractionBits, ValueRange Range);
}
