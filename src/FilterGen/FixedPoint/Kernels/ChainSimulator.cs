using System.Numerics;
using System.Runtime.CompilerServices;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Kernels;

/// <summary>
/// One channel of a chain of kernels, bit for bit, from rest. Emitters size every word from its proved range, so a
/// value inside that range is also inside its word on the target. An input beyond its width is clipped, as the
/// generated C clips it.
/// </summary>
internal sealed class ChainSimulator(ImmutableArray<KernelSimulator> kernels, ValueRange inputRange)
{
    private readonly long[] _block = new long[KernelSimulator.MaxBlockLength];
    private readonly int _minSample = (int)inputRange.Min;
    private readonly int _maxSample = (int)inputRange.Max;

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

    /// <summary>The outputs are saturated already, so they fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Narrow(ReadOnlySpan<long> wide, Span<int> samples)
    {
        int n = 0;
        for (; n + Vector<int>.Count <= samples.Length; n += Vector<int>.Count)
        {
            var lower = new Vector<long>(wide[n..]);
            var upper = new Vector<long>(wide[(n + Vector<long>.Count)..]);
            Vector.Narrow(lower, upper).CopyTo(samples[n..]);
        }

        for (; n < samples.Length; n++)
        {
            samples[n] = (int)wide[n];
        }
    }

    private void ProcessBlock(Span<int> samples)
    {
        ClipAndWiden(samples, _block);
        foreach (KernelSimulator kernel in kernels)
        {
            kernel.Process(_block, samples.Length);
        }

        Narrow(_block, samples);
    }

    /// <summary>One sample at a time, this copy would take half as long as a short filter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ClipAndWiden(ReadOnlySpan<int> samples, Span<long> wide)
    {
        var min = new Vector<int>(_minSample);
        var max = new Vector<int>(_maxSample);
        int n = 0;
        for (; n + Vector<int>.Count <= samples.Length; n += Vector<int>.Count)
        {
            Vector<int> clipped = Vector.Clamp(new Vector<int>(samples[n..]), min, max);
            Vector.Widen(clipped, out Vector<long> lower, out Vector<long> upper);
            lower.CopyTo(wide[n..]);
            upper.CopyTo(wide[(n + Vector<long>.Count)..]);
        }

        for (; n < samples.Length; n++)
        {
            wide[n] = Math.Clamp(samples[n], _minSample, _maxSample);
        }
    }
}
