using System.Numerics;
using FilterGen.Design.Masks;

namespace FilterGen.Design.Responses;

/// <summary>Chooses the frequencies at which a response is examined.</summary>
internal static class FrequencyGrid
{
    private const double StepsPerDistance = 8;
    private const double MinRelativeStep = 1e-15;
    private const double EndOverLastRoot = 1e4;

    private const int PointsPerTap = 8;
    private const int MinEvenPoints = 33;
    private const int PointsBesideEdge = 24;

    private const int PointsForDrawing = 400;

    /// <summary>
    /// A grid for an analog filter, in the units of its roots. A response is smooth on the scale of its distance to the
    /// nearest root, so steps of a fraction of that distance cannot pass over a ripple. The grid includes each null,
    /// and ends four decades above the last root.
    /// </summary>
    public static IEnumerable<double> Around(ImmutableArray<Complex> poles, ImmutableArray<Complex> zeros)
    {
        Complex[] nulls = [.. zeros.Where(zero => zero.Imaginary > 0).Distinct()];
        Complex[] roots = [.. poles, .. nulls];

        // A null lies on the axis, where the steps would shrink for ever, so it moves off by the width of its lobe.
        double LobeWidth(Complex zero) => roots.Where(root => root != zero).Min(root => (root - zero).Magnitude) / 2;
        Complex[] features = [.. poles, .. nulls.Select(zero => zero - LobeWidth(zero))];

        double end = EndOverLastRoot * roots.Max(root => root.Magnitude);
        SortedSet<double> grid = [.. nulls.Select(zero => zero.Imaginary), end];
        double w = 0;
        while (w < end)
        {
            grid.Add(w);
            w += Math.Max(DistanceToNearest(features, w) / StepsPerDistance, w * MinRelativeStep);
        }

        return grid;
    }

    /// <summary>
    /// A grid in hertz for a digital filter, up to half its sample rate. It is that of the analog filter whose bilinear
    /// transform has these roots.
    /// </summary>
    public static ImmutableArray<double> AroundDigital(
        IEnumerable<Complex> poles,
        IEnumerable<Complex> zeros,
        double sampleRate
    )
    {
        static Complex ToAnalog(Complex z) => (z - 1) / (z + 1);
        static bool IsBetweenDcAndNyquist(Complex s) => s.Magnitude is > 1e-9 and < 1e9;
        static bool IsOffAxis(Complex s) => Math.Abs(s.Real) > 1e-6 * s.Imaginary;

        Complex[] analogZeros = [.. zeros.Where(Complex.IsFinite).Select(ToAnalog).Where(IsBetweenDcAndNyquist)];
        Complex[] offAxis = [.. analogZeros.Where(IsOffAxis)];
        ImmutableArray<Complex> nulls = [.. analogZeros.Except(offAxis).Select(s => new Complex(0, s.Imaginary))];

        // A zero off the axis shapes the response as a pole does. The root at -1 stands for a plain delay.
        ImmutableArray<Complex> features = [-1, .. poles.Select(ToAnalog), .. offAxis];
        IEnumerable<double> hertz = Around(features, nulls).Select(w => double.AtanPi(w) * sampleRate);
        return [.. hertz.Append(sampleRate / 2).Distinct()];
    }

    /// <summary>
    /// A grid in hertz for an FIR filter, whose ripples lie about a sample rate over its length apart. They crowd
    /// together beside a band edge and inside a narrow band, so there are more points there.
    /// </summary>
    public static ImmutableArray<double> ForTaps(
        int length,
        double sampleRate,
        IEnumerable<double> edges,
        int pointsPerTap = PointsPerTap
    )
    {
        double rippleWidth = sampleRate / length;
        double nyquist = sampleRate / 2;
        double[] ends = [0, .. edges.Order(), nyquist];
        IEnumerable<double> even = Spread(new FrequencyRange(0, nyquist), (pointsPerTap * length) + MinEvenPoints);
        IEnumerable<double> crowded = ends.Zip(ends.Skip(1))
            .SelectMany(band => CrowdedAtEnds(band.First, band.Second, rippleWidth));
        return [.. even.Union(crowded).Order()];
    }

    /// <summary>Enough frequencies, ascending, to draw a design smoothly over a range.</summary>
    public static IEnumerable<double> Smooth(FrequencyRange range, IDesign design) =>
        Spread(range, PointsForDrawing).Union(range.PointsOf(design.Grid)).Order();

    /// <summary>Frequencies over a range in equal ratios, or in equal steps where it starts at zero.</summary>
    public static IEnumerable<double> Spread(FrequencyRange range, int count)
    {
        int last = count - 1;
        double Point(int i)
        {
            if (i == last)
            {
                return range.High;
            }

            return range.Low == 0
                ? range.High * i / last
                : range.Low * Math.Pow(range.High / range.Low, (double)i / last);
        }

        return Enumerable.Range(0, count).Select(Point);
    }

    /// <summary>Points within one ripple of each end of a band, whose offsets grow as squares.</summary>
    private static IEnumerable<double> CrowdedAtEnds(double low, double high, double rippleWidth)
    {
        double reach = Math.Min(rippleWidth, (high - low) / 2);
        for (int i = 1; i <= PointsBesideEdge; i++)
        {
            double offset = reach * i * i / (PointsBesideEdge * PointsBesideEdge);
            yield return low + offset;
            yield return high - offset;
        }
    }

    /// <summary>The distance from the point jw to the nearest of some roots.</summary>
    private static double DistanceToNearest(Complex[] roots, double w)
    {
        double leastSquared = double.PositiveInfinity;
        foreach (Complex root in roots)
        {
            double along = root.Imaginary - w;
            leastSquared = Math.Min(leastSquared, (root.Real * root.Real) + (along * along));
        }

        return Math.Sqrt(leastSquared);
    }
}
