using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Programs;

/// <summary>A word that a serial core works out for each sample.</summary>
/// <param name="Name">What comments call it.</param>
/// <param name="Range">The values that it can take.</param>
/// <param name="Terms">What is added to make it; nothing for the input.</param>
internal sealed record StoredSum(string Name, ValueRange Range, List<WordProduct> Terms)
{
    /// <summary>
    /// Whether it is a convolution. Its terms read one word at rising ages, and keep their fractions until the end.
    /// </summary>
    public bool IsConvolution { get; init; }
}

/// <summary>
/// Collects the kernels of a chain as sums of products of stored words. A word's number is its place in
/// <see cref="Sums"/>. Each kernel reads the last word so far, and leaves its output as the last.
/// </summary>
/// <param name="sample">The input, which is word 0.</param>
internal sealed class SumList(GraphInput sample)
{
    private readonly List<StoredSum> _sums = [new(sample.Name, sample.Range, [])];

    public IReadOnlyList<StoredSum> Sums => _sums;

    private int Last => _sums.Count - 1;

    /// <summary>Zeros at either end of the taps take no clock.</summary>
    public void AddConvolution(ConvolutionKernel kernel)
    {
        ImmutableArray<long> taps = kernel.Sum.Taps;
        int first = taps.AsSpan().IndexOfAnyExcept(0);
        int last = taps.AsSpan().LastIndexOfAnyExcept(0);
        List<WordProduct> terms =
        [
            .. Enumerable.Range(first, last - first + 1).Select(age => new WordProduct(Last, taps[age], age)),
        ];
        _sums.Add(new(kernel.Output.Name, kernel.Output.Range, terms) { IsConvolution = true });
    }

    /// <summary>The newest input comes last, since it may still be on its way through the multiplier.</summary>
    public void AddRunningSum(RunningSumKernel kernel)
    {
        int input = Last;
        int total = input + 1;
        List<WordProduct> terms =
        [
            new(total, Factor: 1, Age: 1),
            new(input, Factor: 1, Age: kernel.Length, IsNegated: true),
            new(input, Factor: 1),
        ];
        _sums.Add(new(kernel.Output.Name, kernel.Output.Range, terms));
    }

    public void AddShift(ShiftKernel kernel)
    {
        if (_sums[Last].IsConvolution)
        {
            NarrowConvolution(kernel.Bits);
        }
        else
        {
            _sums.Add(new(kernel.Output.Name, kernel.Output.Range, [new(Last, Factor: 1, Shift: kernel.Bits)]));
        }
    }

    /// <param name="kernel">The graph.</param>
    /// <param name="delayLength">How many samples each of its delays is long.</param>
    public void AddGraph(GraphKernel kernel, int delayLength)
    {
        SortedDictionary<int, List<WordProduct>> sums = SumsOfProducts.Extract(kernel.Datapath).Terms;
        if (sums.Count == 0)
        {
            // A graph that only saturates leaves the last word as the result, and the input cannot be that.
            sums[WordProduct.Input] = [new(WordProduct.Input, Factor: 1)];
        }

        int input = Last;
        _sums[input] = _sums[input] with
        {
            Range = _sums[input].Range.Intersect(kernel.Proof.Ranges[WordProduct.Input]),
        };
        int droppedBits = _sums[input].IsConvolution ? CountUnreadBits(sums.Values.SelectMany(terms => terms)) : 0;
        NarrowConvolution(droppedBits);

        Dictionary<int, int> words = sums.Keys.Index().ToDictionary(node => node.Item, node => input + 1 + node.Index);
        WordProduct Relocate(WordProduct term) =>
            term.Source == WordProduct.Input
                ? term with
                {
                    Source = input,
                    Age = term.Age * delayLength,
                    Shift = term.Shift - droppedBits,
                }
                : term with
                {
                    Source = words[term.Source],
                    Age = term.Age * delayLength,
                };

        string[] names = kernel.Datapath.NodeNames();
        foreach ((int node, List<WordProduct> terms) in sums)
        {
            _sums.Add(new(names[node], kernel.Proof.Ranges[node], [.. terms.Select(Relocate)]));
        }
    }

    /// <summary>
    /// The low bits of a graph's input that change none of its terms. Rounding to nearest reads one of those it drops.
    /// </summary>
    private static int CountUnreadBits(IEnumerable<WordProduct> terms) =>
        terms
            .Where(term => term.Source == WordProduct.Input)
            .Select(term => term.Factor.IsOne ? term.Shift - (term.RoundsToNearest ? 1 : 0) : 0)
            .DefaultIfEmpty()
            .Min();

    /// <summary>Stores the last sum without some low bits, which keeps the words and the multiplier narrow.</summary>
    private void NarrowConvolution(int bits)
    {
        StoredSum sum = _sums[Last];
        _sums[Last] = sum with
        {
            Range = sum.Range >> bits,
            Terms = [.. sum.Terms.Select(term => term with { Shift = term.Shift + bits })],
        };
    }
}
