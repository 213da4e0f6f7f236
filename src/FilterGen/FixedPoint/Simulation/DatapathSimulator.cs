using FilterGen.FixedPoint.Graph;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Simulation;

/// <summary>
/// One channel of a datapath, bit for bit, from rest. Emitters size every word from its proved range, so a value inside
/// that range is also inside its word on the target. An input beyond the sample width is clipped, as the generated C
/// clips it.
/// </summary>
internal sealed class DatapathSimulator(CompiledDatapath code)
{
    private const int BlockLength = 1024;

    private readonly int[] _block = new int[BlockLength];
    private readonly long[] _state = new long[code.Datapath.Delays.Length];
    private readonly long[] _extremes = new long[2 * code.Datapath.Nodes.Length];
    private readonly DelayLine<int> _line = new(code.Datapath.Lag + 1);
    private readonly BlockConvolver? _convolver = code.Datapath.Convolver is { } node
        ? new(code.Datapath.Nodes[node].Convolution!, code.Datapath.SampleRange, BlockLength)
        : null;

    /// <summary>How many outputs have saturated.</summary>
    public long Saturations { get; private set; }

    /// <summary>What each delay holds for the next sample.</summary>
    public IEnumerable<long> State => _state;

    /// <summary>The values that a node has taken, where the code watches them.</summary>
    public ValueRange Seen(int node) => new(_extremes[2 * node], _extremes[(2 * node) + 1]);

    /// <summary>Filters in place.</summary>
    public void Process(Span<int> samples)
    {
        for (int n = 0; code.Datapath.Lag > 0 && n < samples.Length; n++)
        {
            samples[n] = _line.Push(samples[n])[^1];
        }

        for (int start = 0; start < samples.Length; start += BlockLength)
        {
            Span<int> part = samples[start..Math.Min(start + BlockLength, samples.Length)];
            part.CopyTo(_block);
            Saturations += code.Run(_block, part.Length, _convolver?.Apply(part) ?? [], _state, _extremes);
            _block.AsSpan(0, part.Length).CopyTo(part);
        }
    }

    public int[] Filter(IEnumerable<int> samples)
    {
        int[] filtered = [.. samples];
        Process(filtered);
        return filtered;
    }
}
