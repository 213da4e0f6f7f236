using FilterGen.BackEnds.Digital.Checks;
using FilterGen.FixedPoint.Multirate;

namespace FilterGen.BackEnds.Digital.Multirate;

/// <summary>
/// Measures the noise of a chain with changes of rate. With a large factor, a test has few samples at the lower rate,
/// and its figure scatters. Where that could decide the verdict, the prediction stands in.
/// </summary>
internal static class RateNoise
{
    private const int MinSamples = 256;

    // Beside an exact chain, further digits would show only the rounding of the doubles.
    private const int Decimals = 5;

    // The rms of n samples of noise has a relative standard deviation of up to 1 / sqrt(2 n). So many may occur.
    private const double Deviations = 4;

    /// <param name="datapath">The chain.</param>
    /// <param name="runs">Its tests.</param>
    /// <param name="fillLength">The inputs that fill it. Their outputs would dilute the noise.</param>
    public static NoiseFigures Measure(MultirateDatapath datapath, IReadOnlyList<RateRun> runs, long fillLength)
    {
        RateRun white = runs.Single(run => run.Name == Stimuli.Noise);
        RateRun busy = runs.Single(run => run.Name == RateStimuli.Busy);
        int inputs = busy.Input.Samples.Length;
        int filling = (int)Math.Min(fillLength, inputs / 2);
        int skipped = (int)datapath.Chain.CountOutputs(filling);
        int samples = Math.Min(inputs - filling, busy.Outputs.Length - skipped);
        double RmsError(RateRun run, double[] wanted) => Rms(run.Outputs.Zip(wanted, (a, b) => a - b).Skip(skipped));

        double measured = Math.Round(Math.Max(RmsError(white, white.Linear), RmsError(busy, busy.Linear)), Decimals);
        double predicted = datapath.Proof.NoiseLsb;
        double scatter = Deviations / Math.Sqrt(2.0 * Math.Max(samples, 1));
        bool moves = Rms(busy.Linear) >= 1;
        bool isClear = Math.Abs(measured - datapath.Limits.MaxNoiseLsb) > scatter * measured;
        bool isLongEnough = samples >= RateStimuli.NoiseSamples || (samples >= MinSamples && isClear);

        // Random bits are nothing like what a microphone gives.
        RateRun typical = datapath.Chain.IsPdm ? busy : white;
        double[] design = RateRun.Saturated(datapath.Chain, datapath.Design.Whole, typical.Input);
        double SnrDb(double errorLsb) => 20 * Math.Log10(Rms(design.Skip(skipped)) / errorLsb);
        if ((moves && isLongEnough && filling == fillLength) || measured > predicted * (1 + scatter))
        {
            return new(measured, SnrDb(RmsError(typical, design)), IsPredicted: false);
        }

        double ofCoefficients = Rms(typical.Linear.Zip(design, (a, b) => a - b).Skip(skipped));
        var figures = new NoiseFigures(predicted, SnrDb(double.Hypot(ofCoefficients, predicted)), IsPredicted: true);
        return moves ? figures with { Obstacle = "the tests are too short to measure it closely" } : figures;
    }

    private static double Rms(IEnumerable<double> values) =>
        Math.Sqrt(values.Select(value => value * value).DefaultIfEmpty().Average());
}
