using FilterGen.Design.Digital;

namespace FilterGen.Export.Cmsis;

/// <summary>Runs the model of a kernel on seeded input, too weak to overflow it.</summary>
internal sealed class KernelSimulation
{
    private const int Seed = 1;
    private const int MinMeasuredSamples = 1 << 15;
    private const int MinBurstSamples = 256;
    private const int MinSettlingSamples = 256;
    private const int MinBurstLevels = 2;
    private const int MaxBurstLevels = 64;
    private const double MinInputLsb = 4;

    // The budget for the bursts of each sign counts steps of one section.
    private const double MaxBurstWork = 4e6;

    private readonly CmsisTable _table;
    private readonly DigitalDesign _design;
    private readonly int _ringingSamples;
    private readonly double _inputPeakLsb;

    private KernelSimulation(CmsisTable table, DigitalDesign design, int ringingSamples, double inputPeakLsb)
    {
        _table = table;
        _design = design;
        _ringingSamples = ringingSamples;
        _inputPeakLsb = inputPeakLsb;
    }

    public static KernelBehaviour Run(CmsisTable table, DigitalDesign design)
    {
        Ringing ringing = Ringing.Estimate(table.Linear);
        WorstCaseGain gain = WorstCaseGain.Measure(table.Linear, ringing);
        var simulation = new KernelSimulation(table, design, ringing.Samples, SafeInputPeakLsb(table.Type, gain));
        KernelError error = simulation.MeasureError();
        LimitCycle? limitCycle = table.Linear is Cascade cascade ? simulation.FindWorstLimitCycle(cascade) : null;
        return new KernelBehaviour(ringing, gain, error, limitCycle);
    }

    /// <summary>Half of full scale, and for integers low enough that no stored word passes that either.</summary>
    private static double SafeInputPeakLsb(CmsisType type, WorstCaseGain gain)
    {
        double attenuation = type.IsFloat ? 1 : Math.Max(gain.LargestL1Norm, 1);
        return Math.Max(type.FullScale / 2 / attenuation, MinInputLsb);
    }

    private KernelError MeasureError()
    {
        Func<double, double> kernel = KernelModel.Start(_table);
        Func<double, double> exact = _table.Linear.Start();
        var random = new Random(Seed);

        // The start-up transient counts towards the largest error, but not towards the mean and the rms.
        bool isFir = _table.Linear is Fir;
        int startUpSamples = isFir ? _ringingSamples : _ringingSamples / 2;
        int measuredSamples = isFir ? MinMeasuredSamples : Math.Max(MinMeasuredSamples, 3 * _ringingSamples);

        double sum = 0;
        double sumOfSquares = 0;
        double largest = 0;
        for (int n = 0; n < startUpSamples + measuredSamples; n++)
        {
            double input = NextInput(n, _inputPeakLsb, random);
            double error = kernel(input) - exact(input);
            largest = Math.Max(largest, Math.Abs(error));
            if (n >= startUpSamples)
            {
                sum += error;
                sumOfSquares += error * error;
            }
        }

        double mean = sum / measuredSamples;
        double variance = Math.Max((sumOfSquares / measuredSamples) - (mean * mean), 0);
        return new KernelError(Noise: Math.Sqrt(variance), Offset: mean, largest);
    }

    /// <summary>
    /// A limit cycle depends on where the input left the state, so this takes the worst of many bursts: of both signs,
    /// and from the full level down towards one LSB.
    /// </summary>
    private LimitCycle FindWorstLimitCycle(Cascade cascade)
    {
        var random = new Random(Seed);
        double affordableLevels = MaxBurstWork / _ringingSamples / cascade.Sections.Length;
        int levels = (int)Math.Clamp(affordableLevels, MinBurstLevels, MaxBurstLevels);
        List<LimitCycle> cycles = [];
        for (int level = 0; level < levels; level++)
        {
            double peakLsb = Math.Pow(_inputPeakLsb, 1 - ((double)level / levels));
            cycles.Add(WatchAfterBurst(peakLsb, random));
            cycles.Add(WatchAfterBurst(-peakLsb, random));
        }

        return cycles.MaxBy(cycle => cycle.Peak);
    }

    /// <summary>Feeds a kernel a burst, lets it settle in silence, and then watches its output.</summary>
    private LimitCycle WatchAfterBurst(double peakLsb, Random random)
    {
        int burstSamples = Math.Max(_ringingSamples / 8, MinBurstSamples);
        int settlingSamples = Math.Max(_ringingSamples, MinSettlingSamples);
        int watchedSamples = 2 * burstSamples;

        Func<double, double> kernel = KernelModel.Start(_table);
        for (int n = 0; n < burstSamples; n++)
        {
            kernel(NextInput(n, peakLsb, random));
        }

        for (int n = 0; n < settlingSamples; n++)
        {
            kernel(0);
        }

        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        for (int n = 0; n < watchedSamples; n++)
        {
            double output = Math.Round(kernel(0));
            low = Math.Min(low, output);
            high = Math.Max(high, output);
        }

        return new LimitCycle(low, high);
    }

    /// <summary>
    /// The input is half white noise and half a tone in the passband. A float's error grows with the signal, and a
    /// narrow filter passes little of the noise.
    /// </summary>
    private double NextInput(int n, double peakLsb, Random random)
    {
        double noise = random.NextDouble() - 0.5;
        double tone = double.CosPi(2 * _design.FindPassbandCentreHz() / _design.SampleRate * n) / 2;
        return Math.Round(peakLsb * (noise + tone));
    }
}
