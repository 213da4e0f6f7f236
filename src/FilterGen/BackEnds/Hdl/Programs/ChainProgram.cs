using System.Numerics;
using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Estimates;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Hdl.Programs;

/// <summary>
/// Any chain of kernels as a list of sums. All words are in one circular memory, whose base steps back by one for each
/// sample, so the word of some samples ago is at base + offset + age, and no word is ever moved. The accumulator wraps,
/// so only the end of each sum must fit a word.
/// </summary>
internal sealed class ChainProgram : SerialProgram
{
    /// <summary>The clocks to fetch an instruction, look up its word, add twice for the address, and read.</summary>
    public const int ClocksToRead = 5;

    // Five flags travel beside the address and the product: add, store, half, rest and exact.
    private const int Flags = 5;

    // Addresses wrap for nothing in a memory whose size is a power of two, which is worth RAM within these limits.
    private const int MaxWastedBlocks = 4;
    private const double MaxShareOfRam = 0.5;

    private readonly IReadOnlyList<StoredSum> _sums;
    private readonly WeightFormat _format;
    private readonly int _oldestAge;

    private ChainProgram(Datapath graph, IReadOnlyList<StoredSum> sums, WeightFormat format, ValueRange words, int size)
        : base(graph)
    {
        _sums = sums;
        _format = format;
        _oldestAge = sums.SelectMany(sum => sum.Terms).Max(term => term.Age);
        Words = words;
        MemoryWords = size;
    }

    public override ValueRange Words { get; }

    public override ValueRange Weights => _format.Range;

    public override ValueRange Sums => Words;

    public override int FractionBits => _format.FractionBits;

    public override int InputShift => _format.InputShift;

    public override int FetchClocks => ClocksToRead;

    public override int Slots => _sums.Count - 1;

    public override int MemoryWords { get; }

    public override int LapSamples => MemoryWords;

    public override string SequencerTemplate => "serial-chain.sbn";

    public override bool HasInstructionTable => false;

    /// <summary>An address that does not wrap by itself takes a subtraction and a choice.</summary>
    private int AddressLuts => BitOperations.IsPow2(MemoryWords) ? AddressBits : 3 * AddressBits;

    private int AgeBits => Counter.BitsFor(_oldestAge + 1);

    /// <param name="list">The sums of every kernel, the last graph included.</param>
    /// <param name="graph">That graph.</param>
    /// <param name="device">Null if the target has none.</param>
    public static ChainProgram Plan(SumList list, Datapath graph, Device? device)
    {
        IReadOnlyList<StoredSum> sums = list.Sums;
        ValueRange input = graph.InputRange;
        ValueRange unshifted = sums.Aggregate(input, (range, sum) => range.Union(sum.Range));
        var format = WeightFormat.Choose([.. sums.SelectMany(TermsThatSetTheFormat)], unshifted.Bits - input.Bits);
        ValueRange words = unshifted.Union(input << format.InputShift);

        int pastWords = sums.SelectMany(sum => sum.Terms)
            .AggregateBy(term => term.Source, 0, (oldest, term) => Math.Max(oldest, term.Age))
            .Sum(word => word.Value);
        return new(graph, sums, format, words, ChooseSize(sums.Count + pastWords, words.Bits, device));
    }

    public override ImmutableArray<Instruction> Schedule(int storeToRead)
    {
        var terms = new SortedDictionary<int, List<WordProduct>>(
            _sums.Index().Skip(1).ToDictionary(word => word.Index, word => word.Item.Terms)
        );
        List<ScheduledSum> order = new SumScheduler(terms, storeToRead).Schedule();
        Dictionary<int, int> slots = SumScheduler.NumberWords(order);
        List<Instruction> program = [];
        foreach ((int word, int start) in order)
        {
            StoredSum sum = _sums[word];
            program.AddRange(Enumerable.Repeat(new Instruction(), start - program.Count));
            program.AddRange(sum.IsConvolution ? EncodeTaps(sum.Terms, slots) : EncodeTerms(sum.Terms, slots));
            string meaning = word == Slots ? "the result" : Invariant($"{sum.Name}, word {slots[word]}");
            program.Add(new() { Stores = true, Comment = $"is {meaning}" });
        }

        return [.. program];
    }

    public override IEnumerable<ConstantTable> ListOwnTables(ImmutableArray<Instruction> instructions) =>
        ChainSequencer.Of(this, instructions).Tables;

    public override object ShowSequencer(ImmutableArray<Instruction> instructions) =>
        new ChainSequencerView(ChainSequencer.Of(this, instructions), MemoryWords);

    public override Resources EstimateSequencerArea(SerialMultiplier multiplier) =>
        new(
            Luts: Sums.Bits + FractionBits + (2 * AddressLuts) + (4 * AgeBits),
            FlipFlops: FractionBits + (2 * AddressBits) + (2 * AgeBits) + (Flags * (multiplier.Steps + ClocksToRead))
        );

    public override int CountSequencerCells(SerialMultiplier multiplier, int weightColumns)
    {
        int flags = Flags * (multiplier.Steps + ClocksToRead);
        int multiplexer = Words.Bits;
        int fraction = 2 * FractionBits;

        // There is the base, the start of a word, an address to read and one to write, and a second table of offsets.
        int addresses = (3 * AddressBits) + (2 * AddressLuts);

        // An age is loaded or counted, and compared with a count of the samples.
        int ages = 5 * AgeBits;
        return flags + multiplexer + fraction + addresses + ages;
    }

    /// <summary>All taps have one shift, so the two extremes and the one with the most digits stand for them.</summary>
    private static IEnumerable<WordProduct> TermsThatSetTheFormat(StoredSum sum)
    {
        if (!sum.IsConvolution)
        {
            return sum.Terms;
        }

        WordProduct[] taps = [.. sum.Terms.Where(term => !term.Factor.IsZero)];
        return
        [
            taps.MinBy(tap => tap.Factor)!,
            taps.MaxBy(tap => tap.Factor)!,
            taps.MinBy(tap => BigInteger.TrailingZeroCount(tap.Factor))!,
        ];
    }

    private static int ChooseSize(int neededWords, int wordBits, Device? device)
    {
        int powerOfTwo = 1 << Counter.BitsFor(neededWords);
        int least = Math.Min(MemoryEstimator.WholeRows(device, neededWords), powerOfTwo);
        int blocks = MemoryEstimator.RamBlocks(device, powerOfTwo, wordBits);
        bool wastesLittle = blocks - MemoryEstimator.RamBlocks(device, least, wordBits) <= MaxWastedBlocks;
        bool leavesRoom = device is null || blocks <= MaxShareOfRam * device.RamBlocks;
        return wastesLittle && leavesRoom ? powerOfTwo : least;
    }

    private IEnumerable<Instruction> EncodeTerms(List<WordProduct> terms, Dictionary<int, int> slots) =>
        terms.Select(term => _format.Encode(term, slots[term.Source], _sums[term.Source].Name));

    /// <summary>The first tap is an instruction, and each of the others repeats it on the next older word.</summary>
    private IEnumerable<Instruction> EncodeTaps(List<WordProduct> taps, Dictionary<int, int> slots)
    {
        int source = taps[0].Source;
        string comment = Invariant($"+ {_sums[source].Name} of {taps[0].Age} to {taps[^1].Age} samples ago * taps");
        return taps.Select(
            (tap, index) =>
                new Instruction(tap.Weight(FractionBits, InputShift), slots[source], tap.Age)
                {
                    IsExact = true,
                    Repeats = index > 0,
                    Comment = comment,
                }
        );
    }
}
