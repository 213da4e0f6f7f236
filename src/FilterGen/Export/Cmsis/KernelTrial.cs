using FilterGen.Design.Digital;

namespace FilterGen.Export.Cmsis;

/// <summary>How a kernel's output differs from the exact filter with the same coefficients, in LSB.</summary>
/// <param name="Noise">The rms about the mean.</param>
/// <param name="Offset">The mean.</param>
/// <param name="Largest">The greatest magnitude.</param>
internal readonly record struct KernelError(double Noise, double Offset, double Largest)
{
    public double Total => double.Hypot(Noise, Offset);
}

/// <summary>Runs the model of a kernel on seeded input, too weak to overflow it.</summary>
internal sealed class KernelTrial(CmsisTable table, DigitalDesign design, Ringing ringing, Headroom headroom)
{
    private const int Seed = 1;
    private const int MinMeasured = 1 << 15;
    private const int MinWatched = 256;
    private const int MaxBurstLevels = 64;
    private const double MinInputLsb = 4;

    // Steps of one section, for the bursts of each sign.
    private const double BurstWork = 4e6;

    private double PeakLsb =>
        Math.Max(table.Type.FullScale / 2 / (table.Type.IsFloat ? 1 : Math.Max(headroom.WorstGain, 1)), MinInputLsb);

    public KernelError Error()
    {
        (Func<double, double> kernel, Func<double, double> exact, Random random) = (
            KernelModel.Start(table),
            table.Linear.Start(),
            new Random(Seed)
        );
        int skipped = table.Linear is Fir ? ringing.Samples : ringing.Samples / 2,
            count = table.Linear is Fir ? MinMeasured : Math.Max(MinMeasured, 3 * ringing.Samples);
        double peakLsb = PeakLsb,
            sum = 0,
            squares = 0,
            largest = 0;
        for (int n = 0; n < skipped + count; n++)
        {
            double x = Input(n, peakLsb, random),
                error = kernel(x) - exact(x);
            largest = Math.Max(largest, Math.Abs(error));
            (sum, squares) = n < skipped ? default : (sum + error, squares + (error * error));
        }

        double mean = sum / count;
        return new(Math.Sqrt(Math.Max((squares / count) - (mean * mean), 0)), mean, largest);
    }

    /// <summary>
    /// The range, in whole LSB, that the output stays in long after the input has stopped. That depends on where the
    /// input left it, so this is the worst of many bursts: of both signs, and from the full level down to one LSB.
    /// </summary>
    public (double Low, double High) Residue(Cascade cascade)
    {
        var random = new Random(Seed);
        int levels = (int)Math.Clamp(BurstWork / ringing.Samples / cascade.Sections.Length, 2, MaxBurstLevels);
        return Enumerable
            .Range(0, levels)
            .Select(i => Math.Pow(PeakLsb, 1 - ((double)i / levels)))
            .SelectMany(peak => new[] { ResidueAfter(peak, random), ResidueAfter(-peak, random) })
            .MaxBy(range => Math.Max(-range.Low, range.High));
    }

    private (double Low, double High) ResidueAfter(double peakLsb, Random random)
    {
        Func<double, double> kernel = KernelModel.Start(table);
        int burst = Math.Max(ringing.Samples / 8, MinWatched),
            settled = burst + Math.Max(ringing.Samples, MinWatched);
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int n = 0; n < settled + (2 * burst); n++)
        {
            double y = Math.Round(kernel(n < burst ? Input(n, peakLsb, random) : 0));
            (low, high) = n < settled ? (low, high) : (Math.Min(low, y), Math.Max(high, y));
        }

        return (low, high);
    }

    /// <summary>
    /// Half white noise and half a tone in the passband. A float's error grows with the signal, and a narrow filter
    /// passes little of the noise.
    /// </summary>
    private double Input(int n, double peakLsb, Random random) =>
        Math.Round(
            peakLsb
                * (random.NextDouble() - 0.5 + (double.CosPi(2 * design.PassbandCentreHz / design.SampleRate * n) / 2))
        );
}
