using FilterGen.BackEnds.Common;

namespace FilterGen;

/// <summary>
/// One channel of a C or HDL target, bit for bit. It keeps its state between calls, so a stream may be cut anywhere.
/// Samples are integer codes, and an input beyond its width is clipped first. An instance is for one thread at a time.
/// </summary>
public sealed class StreamSimulator
{
    private readonly ISampleFilter _filter;
    private readonly ISampleChannel _channel;

    internal StreamSimulator(ISampleFilter filter)
    {
        _filter = filter;
        _channel = filter.Start();
        ChangesRate = filter.Rate.Changes;
    }

    /// <summary>Whether the output has another rate than the input, so that only <see cref="Feed"/> serves.</summary>
    public bool ChangesRate { get; }

    /// <summary>The rate of the input that the filter is designed for.</summary>
    public double InputRateHz => _filter.InputRate;

    /// <summary>The rate of the output for such an input.</summary>
    public double OutputRateHz => _filter.InputRate * _filter.Rate.Up / _filter.Rate.Down;

    /// <summary>
    /// The width of the input. A width of 1 is a PDM stream, with one bit in each sample: a sample above 0 is a 1, and
    /// any other is a 0.
    /// </summary>
    public int InputBits => _filter.Widths.Input;

    /// <summary>The width of the output, whose full scale is the input's.</summary>
    public int OutputBits => _filter.Widths.Output;

    /// <summary>How many outputs have saturated so far.</summary>
    public long Saturations => _channel.Saturations;

    /// <summary>The most outputs that <see cref="Feed"/> gives for so many inputs, in any state.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The count is negative, or so large that no array could hold the outputs.
    /// </exception>
    public int MaxOutput(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        long outputs = _filter.CountOutputs(count);
        if (outputs > Array.MaxLength)
        {
            throw new ArgumentOutOfRangeException(
                nameof(count),
                Invariant($"{count} inputs give {outputs} outputs, which no array can hold. Feed shorter blocks.")
            );
        }

        return (int)outputs;
    }

    /// <summary>
    /// Filters a block of any length, with or without a change of rate, and writes the outputs that are then due. The
    /// two spans may overlap.
    /// </summary>
    /// <returns>The number of outputs.</returns>
    /// <exception cref="ArgumentException">The output is shorter than <see cref="MaxOutput"/>.</exception>
    public int Feed(ReadOnlySpan<int> input, Span<int> output)
    {
        int most = MaxOutput(input.Length);
        if (output.Length < most)
        {
            throw new ArgumentException(
                Invariant($"The output holds {output.Length} samples, and {input.Length} inputs can give {most}. ")
                    + "Size it by MaxOutput.",
                nameof(output)
            );
        }

        return _channel.Feed(input, output);
    }

    /// <summary>Filters one sample, as <c>NAME_step</c> does. Blocks are faster.</summary>
    /// <exception cref="InvalidOperationException">The filter changes the rate.</exception>
    public int Step(int sample)
    {
        RequireOneRate(nameof(Step));
        var inPlace = new Span<int>(ref sample);
        _channel.Feed(inPlace, inPlace);
        return sample;
    }

    /// <summary>Filters a block, as <c>NAME_process</c> does. The two spans may be the same.</summary>
    /// <exception cref="ArgumentException">The output is shorter than the input.</exception>
    /// <exception cref="InvalidOperationException">The filter changes the rate.</exception>
    public void Process(ReadOnlySpan<int> input, Span<int> output)
    {
        RequireOneRate(nameof(Process));
        if (output.Length < input.Length)
        {
            throw new ArgumentException(
                Invariant($"The output holds {output.Length} samples, and the input has {input.Length}. ")
                    + "Give one that is at least as long.",
                nameof(output)
            );
        }

        _channel.Feed(input, output);
    }

    private void RequireOneRate(string method)
    {
        if (ChangesRate)
        {
            throw new InvalidOperationException(
                $"{method} gives an output for each input, and this filter takes the rate {_filter.Rate}. Call Feed."
            );
        }
    }
}
