using System.Text.Json.Nodes;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Digital.Checks;

/// <summary>
/// A datapath's noise on a busy signal. It is measured where the tests stir the output. Where they end before the
/// filter has settled, or its output hardly moves, they show far too little, and the prediction stands in.
/// </summary>
/// <param name="Lsb">The rms difference from the filter with the rounded coefficients, offset included.</param>
/// <param name="SnrDb">Against the design, on white noise that peaks at a quarter of full scale.</param>
/// <param name="IsPredicted">Whether both figures are predictions.</param>
internal sealed record NoiseFigures(double Lsb, double SnrDb, bool IsPredicted)
{
    /// <summary>As report.json spells it.</summary>
    public string Basis => IsPredicted ? "predicted" : "measured";

    /// <summary>Why a predicted figure was not measured, as a clause.</summary>
    public string Obstacle { get; init; } = "the output moves too little in the tests to measure it";

    /// <param name="filter">The datapath.</param>
    /// <param name="runs">Its tests.</param>
    public static NoiseFigures Of(FixedPointFilter filter, IReadOnlyList<SimulatorRun> runs)
    {
        SimulatorRun[] busy = [.. runs.Where(run => run.Name is Stimuli.Noise or Stimuli.FullScale or Stimuli.Quiet)];
        SimulatorRun white = busy.Single(run => run.Name == Stimuli.Noise);
        double measured = busy.Max(run => run.RmsError);
        bool settles = white.Length >= filter.Proof.Horizon;
        bool moves = busy.Max(run => run.RmsDesign) >= filter.Datapath.OutputStep;
        if ((settles && moves) || measured > filter.Proof.NoiseLsb)
        {
            return new(measured, 20 * Math.Log10(white.RmsDesign / white.RmsDesignError), IsPredicted: false);
        }

        return new(filter.Proof.NoiseLsb, PredictedSnrDb(filter, white.RmsInput), IsPredicted: true);
    }

    /// <summary>Adds these figures, and the proved bound on the error, to a target's part of report.json.</summary>
    public void AddJson(JsonObject json, double errorBoundLsb)
    {
        json["noise_lsb"] = Lsb;
        json["noise_basis"] = Basis;
        json["error_bound_lsb"] = errorBoundLsb;
        json["snr_db"] = double.IsFinite(SnrDb) ? SnrDb : null;
    }

    public override string ToString() => $"{(IsPredicted ? "predicted " : "")}noise {Quantity.Rounded(Lsb, 2)} LSB rms";

    /// <summary>
    /// By Parseval's theorem, white noise comes out with the mean of the squared gain over all frequencies.
    /// </summary>
    private static double PredictedSnrDb(FixedPointFilter filter, double rmsInput)
    {
        ImmutableArray<double> grid = filter.Design.GridFor(filter.Quantised);
        double OutputPower(Func<double, double> gain)
        {
            double[] powers = [.. grid.Select(hertz => Math.Pow(rmsInput * gain(hertz), 2))];
            double area = Enumerable
                .Range(1, grid.Length - 1)
                .Sum(i => (powers[i - 1] + powers[i]) / 2 * (grid[i] - grid[i - 1]));
            return area / grid[^1];
        }

        double signal = OutputPower(hertz => filter.Design.At(hertz).Gain.Magnitude);
        double error = OutputPower(hertz => (filter.Quantised.At(hertz).Gain - filter.Design.At(hertz).Gain).Magnitude);
        return 10 * Math.Log10(signal / (error + Math.Pow(filter.Proof.NoiseLsb, 2)));
    }
}
