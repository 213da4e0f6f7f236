using FilterGen.Design.Digital;

namespace FilterGen.Building.Recordings;

/// <summary>One copy of a filter for each channel of a recording. It takes values and gives integer codes.</summary>
internal abstract class ChannelFilters
{
    /// <summary>The rate of the input that the filter is designed for, in hertz.</summary>
    public abstract double InputRate { get; }

    /// <summary>The overall factors, in lowest terms.</summary>
    public abstract RateChange Rate { get; }

    public abstract int OutputBits { get; }

    /// <summary>What makes codes of the recording's values; null for a filter that takes them as they are.</summary>
    public virtual InputCodes? Input => null;

    /// <summary>How many outputs have saturated, in all channels.</summary>
    public abstract long Saturations { get; }

    /// <inheritdoc cref="RateChange.CountOutputs"/>
    public abstract long CountOutputs(long inputs);

    /// <summary>A sentence on how to avoid saturation, after a space; empty if none is known.</summary>
    public virtual string SaturationAdvice() => "";

    /// <summary>Filters the next values of one channel, and returns the number of codes that it has written.</summary>
    public abstract int Process(int channel, ReadOnlySpan<double> values, Span<int> codes);
}
