using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Multirate;
using FilterGen.FixedPoint.RateKernels;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Digital.Multirate;

/// <summary>
/// Measures the equivalent filter's complex gain on a chain's simulator, at any frequency f of that filter's axis. A
/// cosine and a sine make one complex input. It comes out as L tones, at f and its images, which are orthogonal over
/// any multiple of L outputs.
/// </summary>
/// <param name="datapath">The chain.</param>
/// <param name="stimuli">Encodes its inputs.</param>
internal sealed class SineProbe(MultirateDatapath datapath, RateStimuli stimuli)
{
    private const int MinOutputs = 32;

    // What is left of a recursive filter's onset after it has rung out three times, as a share of its worst-case gain.
    // It covers the rounding of the sines' phases too.
    private const double Onset = 1e-6;

    private readonly RateChange _rate = datapath.Chain.Rate;
    private readonly double _peakGain = datapath.FindPeakGain();

    /// <summary>The length of each input.</summary>
    public long Length => SettlingLength + ((long)Periods * _rate.Down);

    /// <summary>The most by which rounding in the chain, and the onset, can move a measured gain.</summary>
    public double Uncertainty => (Math.Sqrt(2) * datapath.Proof.ErrorBoundLsb / AmplitudeLsb) + (Onset * _peakGain);

    private long SettlingLength => (datapath.Quantised.IsFinite ? 1 : 3) * stimuli.FillLength;

    /// <summary>A period is M inputs and L outputs.</summary>
    private int Periods => (MinOutputs + _rate.Up - 1) / _rate.Up;

    /// <summary>As a share of full scale. It is so low that the sine itself never saturates the output.</summary>
    private double Level => Math.Min(SigmaDelta.MaxLevel, 0.9 / _peakGain);

    private double AmplitudeLsb => Math.ScaleB(Level, datapath.Chain.OutputBits - 1);

    /// <summary>Null where a coarse input's own error saturates the output.</summary>
    public Complex? MeasureGain(double hertz)
    {
        if (Respond(hertz, 0) is not { } real || Respond(hertz, -0.5) is not { } imaginary)
        {
            return null;
        }

        int count = Periods * _rate.Up;
        Complex sum = 0;
        for (int m = real.Length - count; m < real.Length; m++)
        {
            sum += new Complex(real[m], imaginary[m]) * Sums.Turn(hertz * m / datapath.Quantised.OutputRate);
        }

        return sum / count / AmplitudeLsb;
    }

    /// <summary>
    /// The simulator's outputs for a cosine with a phase in half turns. The error of a narrow input, and above all of
    /// PDM, would hide a stopband, so what the linear filter makes of that error is taken out.
    /// </summary>
    private double[]? Respond(double hertz, double phase)
    {
        RateChain chain = datapath.Chain;
        double halfTurnsPerInput = 2 * hertz / chain.Input.SampleRate;
        double level = Level;
        double[] levels =
        [
            .. Enumerable.Range(0, (int)Length).Select(n => level * double.CosPi((halfTurnsPerInput * n) + phase)),
        ];
        ImmutableArray<int> inputs = stimuli.Encode(levels);
        RateChainSimulator simulator = chain.Start();
        simulator.Filter(inputs.AsSpan(..(int)SettlingLength));
        long saturatedAtOnset = simulator.Saturations;
        int[] outputs = simulator.Filter(inputs.AsSpan((int)SettlingLength..));
        if (simulator.Saturations > saturatedAtOnset)
        {
            return null;
        }

        double inputLsb = Math.ScaleB(1, -chain.Input.FractionBits);
        double fullScale = Math.ScaleB(1, chain.OutputBits - 1);
        IEnumerable<double> errors = inputs.Zip(levels, (input, exact) => (input * inputLsb) - (exact * fullScale));
        double[] response = [.. RateRun.Through(datapath.Quantised, errors)];
        int first = response.Length - outputs.Length;
        return [.. response.Select((ofErrors, m) => m < first ? 0 : outputs[m - first] - ofErrors)];
    }
}
