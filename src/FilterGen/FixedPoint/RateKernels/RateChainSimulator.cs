using System.Runtime.InteropServices;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.FixedPoint.RateKernels;

/// <summary>
/// One channel of a <see cref="RateChain"/>, bit for bit, from rest. An input beyond its width is clipped. For a PDM
/// stream, an input above zero is a 1 bit, and any other a 0 bit.
/// </summary>
internal sealed class RateChainSimulator(RateChain chain, bool watchRanges)
{
    // Short blocks keep what a large factor makes of one in the cache.
    private const int BlockLength = 256;

    private readonly RateKernelSimulator[] _kernels = [.. chain.Kernels.Select(kernel => kernel.Start(watchRanges))];
    private readonly RangeWatch[] _watches = [.. chain.Kernels.Select(_ => new RangeWatch())];

    // The input of each kernel, and then the output of the last.
    private readonly List<long>[] _blocks =
    [
        .. Enumerable.Range(0, chain.Kernels.Length + 1).Select(_ => new List<long>()),
    ];

    private readonly (long Min, long Max) _input = ((long)chain.Input.Range.Min, (long)chain.Input.Range.Max);
    private readonly (long Min, long Max) _output = ((long)chain.OutputRange.Min, (long)chain.OutputRange.Max);

    /// <summary>How many outputs have saturated.</summary>
    public long Saturations { get; private set; }

    /// <summary>The range that each of <see cref="RateChain.Values"/> has taken, if they are watched.</summary>
    public IEnumerable<ValueRange> Seen =>
        _kernels.Zip(_watches).SelectMany(pair => pair.First.Seen.Append(pair.Second.Range));

    /// <summary>Takes some inputs, and gives the outputs that are then due.</summary>
    public int[] Filter(ReadOnlySpan<int> inputs)
    {
        List<int> outputs = [];
        for (int start = 0; start < inputs.Length; start += BlockLength)
        {
            ProcessBlock(inputs.Slice(start, Math.Min(BlockLength, inputs.Length - start)), outputs);
        }

        return [.. outputs];
    }

    private void ProcessBlock(ReadOnlySpan<int> inputs, List<int> outputs)
    {
        Array.ForEach(_blocks, block => block.Clear());
        foreach (int input in inputs)
        {
            _blocks[0].Add(chain.IsPdm && input == 0 ? -1 : Math.Clamp(input, _input.Min, _input.Max));
        }

        for (int k = 0; k < _kernels.Length; k++)
        {
            _kernels[k].Process(CollectionsMarshal.AsSpan(_blocks[k]), _blocks[k + 1]);
            _watches[k].Watch(watchRanges ? CollectionsMarshal.AsSpan(_blocks[k + 1]) : []);
        }

        foreach (long value in _blocks[^1])
        {
            long saturated = Math.Clamp(value, _output.Min, _output.Max);
            Saturations += saturated == value ? 0 : 1;
            outputs.Add((int)saturated);
        }
    }
}
