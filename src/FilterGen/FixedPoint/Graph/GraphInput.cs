namespace FilterGen.FixedPoint.Graph;

/// <summary>
/// The signal that a kernel reads: the filter's input sample, or what earlier kernels have made of it. That is a linear
/// function of the samples plus a bounded error, so the proof of the last graph covers those kernels too.
/// </summary>
/// <param name="Name">Its identifier in generated code.</param>
/// <param name="Range">The values that it can take.</param>
/// <param name="Response">The linear function.</param>
internal sealed record GraphInput(string Name, ValueRange Range, ImpulseResponse Response)
{
    private const string SampleName = "sample";

    /// <summary>Whether it is the filter's input itself, delayed or not.</summary>
    public bool IsSample { get; private init; }

    /// <summary>It stands for its value over 2 to this power, in LSB of the filter's output.</summary>
    public int FractionBits { get; init; }

    /// <summary>What earlier kernels have added by rounding.</summary>
    public ErrorRange Error { get; init; }

    /// <summary>Those of the whole filter.</summary>
    public required SampleWidths Widths { get; init; }

    /// <summary>The greatest magnitude of the filter's input.</summary>
    public double FullScale => Math.ScaleB(1, Widths.Input - 1);

    /// <summary>Its greatest magnitude, rounding errors apart.</summary>
    public double SignalPeak => Response.PeakGain * FullScale;

    /// <summary>The input of a filter whose output is as wide.</summary>
    public static GraphInput Sample(int bits) => Sample(new SampleWidths(bits, bits));

    /// <summary>The filter's input. Its fraction bits are all that the search knows of a difference in width.</summary>
    public static GraphInput Sample(SampleWidths widths) =>
        new(SampleName, ValueRange.OfBits(widths.Input), ImpulseResponse.OfGain(1))
        {
            IsSample = true,
            FractionBits = widths.Input - widths.Output,
            Widths = widths,
        };

    /// <summary>This signal after an FIR filter with whole taps.</summary>
    /// <param name="name">The identifier of the result.</param>
    /// <param name="taps">The weights, newest input first.</param>
    /// <param name="fractionBits">The taps stand for their values over 2 to this power.</param>
    public GraphInput Convolved(string name, ImmutableArray<long> taps, int fractionBits = 0)
    {
        ValueRange range = taps.Aggregate(default(ValueRange), (sum, tap) => sum + (Range * tap));
        ErrorRange error = Error.Through(taps.Sum(tap => (double)tap), taps.Sum(tap => Math.Abs((double)tap)));
        return Next(name, range, Response.Convolved(taps), error, fractionBits);
    }

    /// <summary>What a kernel makes of this signal.</summary>
    /// <param name="name">The identifier of the result.</param>
    /// <param name="range">The values that the result can take.</param>
    /// <param name="response">Its response to the filter's input.</param>
    /// <param name="error">All its error, with what it has from this signal.</param>
    /// <param name="moreFractionBits">How many more fraction bits it has than this signal.</param>
    public GraphInput Next(
        string name,
        ValueRange range,
        ImpulseResponse response,
        ErrorRange error,
        int moreFractionBits
    ) =>
        new(name, range, response)
        {
            FractionBits = FractionBits + moreFractionBits,
            Error = error,
            Widths = Widths,
        };
}
