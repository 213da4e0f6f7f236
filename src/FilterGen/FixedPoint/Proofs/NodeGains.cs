using FilterGen.FixedPoint.Graph;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Proofs;

/// <summary>The gains of a graph from the filter's input to each node, and from each node to the output.</summary>
/// <param name="FromInput">They give the size of each signal.</param>
/// <param name="ToOutput">They give the effect of each rounding error.</param>
/// <param name="OutputNode">The output before it saturates.</param>
/// <param name="Widths">Those of the whole filter.</param>
internal sealed record NodeGains(PeakGains FromInput, PeakGains ToOutput, int OutputNode, SampleWidths Widths)
{
    /// <summary>
    /// The worst-case peak gain of the whole filter, from full scale to full scale. Above one, some inputs saturate the
    /// output.
    /// </summary>
    public double PeakGain => FromInput[OutputNode] / Widths.InputLsb;

    /// <summary>Runs the model from its input, and the transposed model from its output.</summary>
    public static NodeGains Bound(
        Datapath datapath,
        LinearModel model,
        ImmutableArray<PaddedMatrix> powers,
        int maxTerms
    )
    {
        int outputNode = datapath.LinearOutput;
        PeakGains fromInput = PeakGains.FromInput(model, powers, datapath.Input.Response, maxTerms);

        ImmutableArray<PaddedMatrix> transposedPowers = [.. powers.Select(power => power.Transposed())];
        PeakGains toOutput = PeakGains.Of(model.Transposed(), transposedPowers, [(outputNode, [1])], maxTerms);
        return new(fromInput, toOutput, outputNode, datapath.Widths);
    }

    /// <summary>The greatest magnitude of a node, rounding errors apart.</summary>
    public double SignalPeak(int node) => Math.ScaleB(FromInput[node], Widths.Input - 1);

    /// <summary>The limits of what an error at a node adds to the output.</summary>
    public ErrorRange AtOutput(RoundingError error) => error.Through(ToOutput.DcGain(error.Node), ToOutput[error.Node]);

    /// <summary>The limits of what these errors together add to the output.</summary>
    public ErrorRange OutputError(IEnumerable<RoundingError> errors) =>
        errors.Select(AtOutput).Aggregate(default(ErrorRange), (sum, error) => sum + error);

    /// <summary>The most that these errors together can move the output, either way.</summary>
    public double ErrorBound(IEnumerable<RoundingError> errors) => OutputError(errors).Size;

    /// <summary>The rms of what these errors add to the output, if they are white and independent.</summary>
    public double PredictNoise(RoundingError[] errors)
    {
        double variance = errors.Sum(error => error.Variance * ToOutput.Energy(error.Node));
        double offset = errors.Sum(error => error.Mean * ToOutput.DcGain(error.Node));
        return Math.Sqrt(variance + Math.Pow(offset, 2));
    }
}
