using FilterGen.FixedPoint.Kernels;

namespace FilterGen;

/// <summary>
/// One channel of a C or HDL target, bit for bit. It keeps its state between calls, so a stream may be cut anywhere.
/// Samples are integer codes, and one beyond the sample width is clipped first. An instance is for one thread at a
/// time.
/// </summary>
public sealed class StreamSimulator
{
    private readonly ChainSimulator _simulator;

    internal StreamSimulator(ChainSimulator simulator) => _simulator = simulator;

    /// <summary>How many outputs have saturated so far.</summary>
    public long Saturations => _simulator.Saturations;

    /// <summary>Filters one sample, as <c>NAME_step</c> does. Blocks are faster.</summary>
    public int Step(int sample)
    {
        _simulator.Process(new Span<int>(ref sample));
        return sample;
    }

    /// <summary>Filters a block, as <c>NAME_process</c> does. The two spans may be the same.</summary>
    /// <exception cref="ArgumentException">The output is shorter than the input.</exception>
    public void Process(ReadOnlySpan<int> input, Span<int> output)
    {
        if (!input.TryCopyTo(output))
        {
            throw new ArgumentException(
                Invariant($"The output holds {output.Length} samples, and the input has {input.Length}. ")
                    + "Give one that is at least as long.",
                nameof(output)
            );
        }

        _simulator.Process(output[..input.Length]);
    }
}
