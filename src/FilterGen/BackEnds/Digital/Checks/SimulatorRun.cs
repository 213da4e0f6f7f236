using System.Runtime.CompilerServices;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Digital.Checks;

/// <summary>
/// One input through a datapath's simulator, beside two filters in double precision: the design, and the linear filter
/// of the rounded coefficients. Both are limited to the sample range, as the output is. Figures are in LSB.
/// </summary>
internal sealed record SimulatorRun(string Name, int Length, ChainSimulator Simulator)
{
    /// <summary>Against the linear filter.</summary>
    public required double PeakError { get; init; }

    /// <inheritdoc cref="PeakError"/>
    public required double RmsError { get; init; }

    public required double RmsInput { get; init; }

    /// <summary>The level of the design's output.</summary>
    public required double RmsDesign { get; init; }

    /// <summary>Against the design.</summary>
    public required double RmsDesignError { get; init; }

    /// <summary>How many of the last outputs are zero.</summary>
    public required int TrailingZeros { get; init; }

    /// <summary>How many of them must be, because the linear filter's are so small.</summary>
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
        double min = (double)filter.Datapath.SampleRange.Min;
        double max = (double)filter.Datapath.SampleRange.Max;
        double inaudible = filter.Datapath.OutputStep - filter.Proof.ErrorBoundLsb;
        double peak = 0,
            errorEnergy = 0,
            inputEnergy = 0,
            designEnergy = 0,
            designErrorEnergy = 0;
        int zeros = 0,
            faded = 0;
        for (int n = 0; n < outputs.Length; n++)
        {
            int sample = stimulus.Samples[n];
            double ideal = Math.Clamp(design(sample), min, max);
            double linear = Math.Clamp(quantised(sample), min, max);
            double error = outputs[n] - linear;
            peak = Math.Max(peak, Math.Abs(error));
            errorEnergy += error * error;
            inputEnergy += (double)sample * sample;
            designEnergy += ideal * ideal;
            designErrorEnergy += (outputs[n] - ideal) * (outputs[n] - ideal);
            zeros = outputs[n] == 0 ? zeros + 1 : 0;
            faded = Math.Abs(linear) < inaudible ? faded + 1 : 0;
        }

        double Rms(double energy) => Math.Sqrt(energy / outputs.Length);
        return new(stimulus.Name, outputs.Length, simulator)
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
