using System.Numerics;
using FilterGen.Design.Masks;
using FilterGen.Numerics;

namespace FilterGen.Design.Fractional;

/// <summary>
/// What a fit must do, for each delay and cap: follow the exact response inside the band, and stay under a ceiling
/// outside it. The problems are posed in s = (1 - z) / (1 + z), where poles that crowd at z = 1 are spread out and the
/// stable ones fill the left half plane.
/// </summary>
/// <param name="exact">The response.</param>
/// <param name="reference">That response over the band.</param>
/// <param name="peak">The greatest magnitude in the band.</param>
/// <param name="relativeError">The error that a fit may have inside the band.</param>
internal sealed class FitProblems(SampledResponse exact, ReferenceResponse reference, double peak, double relativeError)
{
    /// <summary>
    /// Under this cap a fit is made without a ceiling and only judged by it, which finds a response that is rational
    /// already.
    /// </summary>
    public const double LastCap = 1e8;

    // The ceiling lies this factor over the band's peak, or over the exact gain as far as the cap allows.
    private const double CeilingMargin = 1.4;
    private const int CeilingPoints = 48;

    // These are multiples of the band's peak. Gain outside the band costs bits, so the lowest cap is tried first.
    private static readonly ImmutableArray<double> Caps = [64, 4096, 262_144, LastCap];

    private readonly double[] _outsideHz = FrequenciesOutside(reference.Band, exact.Rate);
    private readonly Dictionary<(int Delay, double Cap), VectorFit> _problems = [];

    public static double LowestCap => Caps[0];

    /// <summary>The imaginary part of s at a frequency. Half the sample rate would lie at infinity.</summary>
    public static double Warp(double hertz, double sampleRate) =>
        double.TanPi(Math.Min(hertz / sampleRate, 0.5 - 1e-9));

    /// <summary>The caps over the lowest that each leave a fit more freedom than the cap before.</summary>
    public IEnumerable<double> HigherCaps()
    {
        foreach ((double lower, double cap) in Caps.Zip(Caps.Skip(1)))
        {
            if (_outsideHz.Any(hertz => cap == LastCap || CeilingAt(hertz, cap) > CeilingAt(hertz, lower)))
            {
                yield return cap;
            }
        }
    }

    /// <summary>The problem of fitting the response less a delay in samples.</summary>
    public VectorFit For(int delay, double cap)
    {
        if (!_problems.TryGetValue((delay, cap), out VectorFit? problem))
        {
            IEnumerable<FitPoint> inBand = reference.Hertz.Select(hertz => PointToFollow(hertz, delay));
            IEnumerable<FitPoint> outside = cap == LastCap ? [] : _outsideHz.Select(hertz => Limit(hertz, cap));
            problem = new([.. inBand, .. outside]);
            _problems.Add((delay, cap), problem);
        }

        return problem;
    }

    /// <summary>The greatest gain that a fit may have at a frequency.</summary>
    public double CeilingAt(double hertz, double cap)
    {
        double overPeak = exact.Gain(hertz).Magnitude / peak;
        return CeilingMargin * peak * (overPeak < cap ? Math.Max(overPeak, 1) : cap);
    }

    /// <summary>Where the ceiling is imposed: most closely beside the band, where a fit is most apt to rise.</summary>
    private static double[] FrequenciesOutside(FrequencyRange band, double sampleRate)
    {
        double low = Warp(band.Low, sampleRate);
        double high = Warp(band.High, sampleRate);
        double[] BelowAndAbove(double step) =>
            [low * Math.Pow(1e-4, step), high * Math.Pow(Math.Max(1e3 / high, 1e2), step)];

        return
        [
            .. Enumerable
                .Range(1, CeilingPoints)
                .Select(i => Math.Pow((double)i / CeilingPoints, 2))
                .SelectMany(BelowAndAbove)
                .Select(warped => double.AtanPi(warped) * sampleRate)
                .Concat([0, sampleRate / 2])
                .Where(hertz => !band.Contains(hertz))
                .Distinct(),
        ];
    }

    private FitPoint PointToFollow(double hertz, int delay)
    {
        Complex gain = reference.Gain(hertz);
        Complex undelayed = gain * Sums.Turn(-hertz * delay / exact.Rate);
        return new(Warp(hertz, exact.Rate), undelayed, relativeError * Math.Max(gain.Magnitude, reference.Floor));
    }

    private FitPoint Limit(double hertz, double cap) =>
        new(Warp(hertz, exact.Rate), 0, CeilingAt(hertz, cap), IsLimit: true);
}
