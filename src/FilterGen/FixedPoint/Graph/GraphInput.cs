namespace FilterGen.FixedPoint.Graph;

/// <summary>
/// The signal that a graph reads: the filter's input sample, or an exact linear function of recent samples that earlier
/// kernels compute. The proofs follow it from the filter's input, so they cover those kernels too.
/// </summary>
/// <param name="Name">Its identifier in generated code.</param>
/// <param name="Range">The values that it can take.</param>
/// <param name="ImpulseResponse">From the filter's input, without any plain delay, which changes no bound.</param>
internal sealed record GraphInput(string Name, ValueRange Range, ImmutableArray<double> ImpulseResponse)
{
    private const string SampleName = "sample";

    /// <summary>Whether it is the filter's input itself, delayed or not.</summary>
    public bool IsSample { get; private init; }

    public static GraphInput Sample(int bits) => new(SampleName, ValueRange.OfBits(bits), [1]) { IsSample = true };

    /// <summary>This signal after an FIR filter with whole taps.</summary>
    /// <param name="name">The identifier of the result.</param>
    /// <param name="taps">The weights, newest input first.</param>
    public GraphInput Convolved(string name, ImmutableArray<long> taps)
    {
        double[] response = new double[ImpulseResponse.Length + taps.Length - 1];
        ValueRange range = default;
        for (int k = 0; k < taps.Length; k++)
        {
            range += Range * taps[k];
            for (int n = 0; n < ImpulseResponse.Length; n++)
            {
                response[k + n] += taps[k] * ImpulseResponse[n];
            }
        }

        return new(name, range, [.. response]);
    }
}
