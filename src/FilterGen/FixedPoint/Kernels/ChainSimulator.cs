using System.Runtime.CompilerServices;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Kernels;

/// <summary>
/// One channel of a chain of kernels, bit for bit, from rest. Emitters size every word from its proved range, so a
/// value inside that range is also inside its word on the target. An input beyond the sample width is clipped, as the
/// generated C clips it.
/// </summary>
internal sealed class ChainSimulator(ImmutableArray<KernelSimulator> kernels, ValueRange sampleRange)
{
    private readonly long[] _block = new long[KernelSimulator.MaxBlockLength];
    private readonly int _minSample = (int)sampleRange.Min;
    private readonly int _maxSample = (int)sampleRange.Max;

    /// <summary>How many outputs have saturated.</summary>
    public long Saturations => kernels.Sum(kernel => kernel.Saturations);

    /// <summary>The range that each of <see cref="KernelChain.Values"/> has taken, if they are watched.</summary>
    public IEnumerable<ValueRange> Seen => kernels.SelectMany(kernel => kernel.Seen);

    /// <inheritdoc cref="KernelSimulator.State"/>
    public IEnumerable<long> State => kernels.SelectMany(kernel => kernel.State);

    /// <summary>Filters in place.</summary>
    public void Process(Span<int> samples)
    {
        for (int start = 0; start < samples.Length; start += _block.Length)
        {
            ProcessBlock(samples.Slice(start, Math.Min(_block.Length, samples.Length - start)));
        }
    }

    public int[] Filter(IEnumerable<int> samples)
    {
        int[] filtered = [.. samples];
        Process(filtered);
        return filtered;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ProcessBlock(Span<int> samples)
    {
        Span<long> wide = _block.AsSpan(0, samples.Length);
        for (int n = 0; n < samples.Length; n++)
        {
            wide[n] = Math.Clamp(samples[n], _minSample, _maxSample);
        }

        foreach (KernelSimulator kernel in kernels)
        {
            kernel.Process(_block, samples.Length);
        }

        for (int n = 0; n < samples.Length; n++)
        {
            samples[n] = (int)wide[n];
        }
    }
}
