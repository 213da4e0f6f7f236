using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Common;

/// <summary>What a C or HDL target does to samples, bit for bit, with or without a change of rate.</summary>
internal interface ISampleFilter
{
    /// <summary>In hertz.</summary>
    double InputRate { get; }

    /// <summary>The overall factors, in lowest terms.</summary>
    RateChange Rate { get; }

    /// <summary>An input of one bit is a PDM stream, whose samples are 1 and -1.</summary>
    SampleWidths Widths { get; }

    /// <inheritdoc cref="RateChange.CountOutputs"/>
    long CountOutputs(long inputs);

    /// <summary>The setting of the gain with which no input saturates the output, such as "gain = -3".</summary>
    string FindSafeGainSetting();

    /// <summary>Starts one channel, at rest.</summary>
    ISampleChannel Start();
}

/// <summary>One channel of such a filter. It keeps its state, so a stream may be cut anywhere.</summary>
internal interface ISampleChannel
{
    /// <summary>How many outputs have saturated.</summary>
    long Saturations { get; }

    /// <summary>Takes some inputs, and returns the number of outputs that it has written.</summary>
    /// <param name="inputs">One beyond its width is clipped.</param>
    /// <param name="outputs">Holds <see cref="ISampleFilter.CountOutputs"/>. It may overlap the inputs.</param>
    int Feed(ReadOnlySpan<int> inputs, Span<int> outputs);
}
