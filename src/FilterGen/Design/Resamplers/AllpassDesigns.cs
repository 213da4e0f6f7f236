using FilterGen.Design.Rates;
using FilterGen.Numerics;

namespace FilterGen.Design.Resamplers;

/// <summary>
/// Designs half-band all-pass pairs. Each is the elliptic low-pass of order N = 2 n + 1 whose two bands mirror each
/// other, so its poles lie on the imaginary axis. With a passband up to f cycles a sample, its modulus is
/// k = tan^2(pi f), and its stopband's power is 4 q^(N/2) for the nome q of k.
/// </summary>
internal static class AllpassDesigns
{
    public const int MaxSections = 24;

    private const int LongerDesigns = 2;
    private const int EdgeChoices = 6;

    // Its ripples crowd towards the edges far more than those of taps do.
    private const int TapsPerOrder = 8;

    /// <summary>About how many sections give an attenuation, with a passband up to so many cycles a sample.</summary>
    public static double CountSections(double passCycles, double attenuationDb)
    {
        double logPower = -attenuationDb * Math.Log(10) / 10;
        double order = 2 * (logPower - Math.Log(4)) / EllipticModulus.LogNome(Math.Log(ModulusOf(passCycles).Value));
        return Math.Max(Math.Ceiling((order - 1) / 2), 1);
    }

    /// <summary>The pair with the fewest sections that keeps the limits, and then some with more.</summary>
    public static IEnumerable<HalfBandAllpass> All(StepLimits limits) =>
        Enumerable
            .Range(1, MaxSections)
            .Skip((int)limits.EstimatedSize - 2)
            .Select(sections => Best(limits, sections))
            .Where(best => best.Error < 1)
            .Take(1 + LongerDesigns)
            .Select(best => best.Pair);

    /// <summary>The pair of so many sections with the deepest stopband for a passband edge.</summary>
    public static HalfBandAllpass Design(int sections, double passHz, double sampleRate)
    {
        EllipticModulus modulus = ModulusOf(passHz / sampleRate);
        double k = modulus.Value;
        double Coefficient(int index)
        {
            double sn = modulus.Cd(1 - (2.0 * index / ((2 * sections) + 1)));
            double damping = Math.Sqrt((1 - (k * k * sn * sn)) * (1 - (sn * sn))) / (1 + (k * sn * sn));
            return (1 - damping) / (1 + damping);
        }

        return new([.. Enumerable.Range(1, sections).Select(Coefficient)], Gain: 1, sampleRate);
    }

    public static ImmutableArray<double> MakeGrid(StepLimits limits, int order) =>
        limits.MakeGrid(TapsPerOrder * order);

    private static EllipticModulus ModulusOf(double passCycles)
    {
        double k = Math.Pow(double.TanPi(passCycles), 2);
        return new(k, Math.Sqrt((1 - k) * (1 + k)));
    }

    /// <summary>An outer step need not be flat through all the transition, so it tries several edges.</summary>
    private static (HalfBandAllpass Pair, double Error) Best(StepLimits limits, int sections)
    {
        double widestHz = Math.Max(limits.PassHz, limits.Shape.InnerRate - limits.EdgeHz);
        ImmutableArray<double> grid = MakeGrid(limits, (2 * sections) + 1);
        double ErrorOf(HalfBandAllpass pair) =>
            grid.Max(hertz => limits.CorridorAt(hertz).ErrorOf(pair.At(hertz).Gain.Magnitude));

        return Enumerable
            .Range(0, limits.IsCore ? 1 : EdgeChoices)
            .Select(choice => double.Lerp(widestHz, limits.PassHz, (double)choice / EdgeChoices))
            .Select(passHz => Design(sections, passHz, limits.Shape.FilterRate))
            .Select(pair => (Pair: pair, Error: ErrorOf(pair)))
            .MinBy(tried => tried.Error);
    }
}
