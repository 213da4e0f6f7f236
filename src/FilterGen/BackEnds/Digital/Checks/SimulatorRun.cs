using System.Runtime.CompilerServices;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Digital.Checks;

/// <summary>
/// One input through a datapath's simulator, beside two filters in double precision: the design, and the linear filter
/// of the rounded coefficients. Both are limited to the output's range, and figures are in its LSB.
/// </summary>
/// <param name="Name">The input's name.</param>
/// <param name="Length">Its number of samples.</param>
/// <param name="Seen">The range that each of the chain's values took.</param>
internal sealed record SimulatorRun(string Name, int Length, ImmutableArray<ValueRange> Seen)
{
    /// <summary>The greatest difference from the linear filter.</summary>
    public required double PeakError { get; init; }

    /// <summary>The rms difference from the linear filter.</summary>
    public required double RmsError { get; init; }

    public required double RmsInput { get; init; }

    /// <summary>The level of the design's output.</summary>
    public required double RmsDesign { get; init; }

    /// <summary>The rms difference from the design.</summary>
    public required double RmsDesignError { get; init; }

    /// <summary>How many of the last outputs are zero.</summary>
    public required int TrailingZeros { get; init; }

    /// <summary>How many of the last outputs must be zero, because the linear filter's are so small.</summary>
    public required int TrailingFaded { get; init; }

    /// <summary>How many of the last inputs are zero.</summary>
    public required int TrailingSilence { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SimulatorRun Of(FixedPointFilter filter, Stimulus stimulus)
    {
        ChainSimulator simulator = filter.Chain.Start(watchRanges: true);
        int[] outputs = simulator.Filter(stimulus.Samples);
        Func<double, double> quantised = filter.Quantised.Start();
        Func<double, double> design = filter.Design.Coefficients.Start();
        double inputLsb = filter.Chain.Widths.InputLsb;
        double min = (double)filter.Datapath.SampleRange.Min;
        double max = (double)filter.Datapath.SampleRange.Max;

        // Where the linear filter is under this, the error bound leaves zero as the only possible output.
        double fadedLevel = filter.Datapath.OutputStep - filter.Proof.ErrorBoundLsb;
        double peak = 0;
        double errorEnergy = 0;
        double inputEnergy = 0;
        double designEnergy = 0;
        double designErrorEnergy = 0;
        int zeros = 0;
        int faded = 0;
        for (int n = 0; n < outputs.Length; n++)
        {
            double sample = stimulus.Samples[n] * inputLsb;
            double ideal = Math.Clamp(design(sample), min, max);
            double linear = Math.Clamp(quantised(sample), min, max);
            double error = outputs[n] - linear;
            peak = Math.Max(peak, Math.Abs(error));
            errorEnergy += error * error;
            inputEnergy += sample * sample;
            designEnergy += ideal * ideal;
            designErrorEnergy += (outputs[n] - ideal) * (outputs[n] - ideal);
            zeros = outputs[n] == 0 ? zeros + 1 : 0;
            faded = Math.Abs(linear) < fadedLevel ? faded + 1 : 0;
        }

        double Rms(double energy) => Math.Sqrt(energy / outputs.Length);
        return new(stimulus.Name, outputs.Length, [.. simulator.Seen])
        {
            PeakError = peak,
            RmsError = Rms(errorEnergy),
            RmsInput = Rms(inputEnergy),
            RmsDesign = Rms(designEnergy),
            RmsDesignError = Rms(designErrorEnergy),
            TrailingZeros = zeros,
            TrailingFaded = faded,
            TrailingSilence = outputs.Length - 1 - stimulus.Samples.AsSpan().LastIndexOfAnyExcept(0),
        };
    }
}
