using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Programs;

/// <summary>
/// A recursive filter as a list of sums. Each sum has a word in each of two banks, which change places after every
/// sample, so a delay is only a read from the other bank.
/// </summary>
internal sealed class SectionProgram : SerialProgram
{
    private const int Banks = 2;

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

    public override int MemoryWords => Banks << BankAddressBits;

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

        WordProduct[] products = [.. sums.Terms.Values.SelectMany(terms => terms)];
        var format = WeightFormat.Choose(products, words.Bits - graph.Widths.Input);
        return new(graph, sums.Terms, words.Union(input << format.InputShift), format);
    }

    public override ImmutableArray<Instruction> Schedule(int storeToRead)
    {
        List<ScheduledSum> order = new SumScheduler(_sums, storeToRead).Schedule();
        Dictionary<int, int> slots = SumScheduler.NumberWords(order);
        string[] names = Graph.NodeNames();
        List<Instruction> program = [];
        foreach ((int node, int start) in order)
        {
            program.AddRange(Enumerable.Repeat(new Instruction(), start - program.Count));
            program.AddRange(_sums[node].Select(term => _format.Encode(term, slots[term.Source], names[term.Source])));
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
}
