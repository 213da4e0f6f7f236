using System.Numerics;
using FilterGen.Design.Masks;

namespace FilterGen.Design.Responses;

/// <summary>Chooses the frequencies at which a response is examined.</summary>
internal static class FrequencyGrid
{
    /// <summary>
    /// A response is smooth on the scale of its distance to the nearest root, so steps of a fraction of that distance
    /// cannot pass over a ripple. The grid includes each null, and ends four decades above the last root.
    /// </summary>
    public static IEnumerable<double> Around(ImmutableArray<Complex> poles, ImmutableArray<Complex> zeros)
    {
        Complex[] nulls = [.. zeros.Where(zero => zero.Imaginary > 0).Distinct()];
        Complex[] roots = [.. poles, .. nulls];

        // A null lies on the axis, where the steps would shrink for ever, so it is given the width of its lobe.
        Complex[] features =
        [
            .. poles,
            .. nulls.Select(zero =>
                zero - (roots.Where(root => root != zero).Min(root => (root - zero).Magnitude) / 2)
            ),
        ];
        double end = 1e4 * roots.Max(root => root.Magnitude);
        SortedSet<double> grid = [.. nulls.Select(zero => zero.Imaginary), end];
        for (double w = 0; w < end; w += Math.Max(Distance(features, w) / 8, w * 1e-15))
        {
            grid.Add(w);
        }

        return grid;
    }

    /// <summary>
    /// The same for a digital filter, up to half its sample rate, from the roots of the analog one that it is the
    /// bilinear transform of.
    /// </summary>
    public static ImmutableArray<double> AroundDigital(
        IEnumerable<Complex> poles,
        IEnumerable<Complex> zeros,
        double sampleRate
    )
    {
        static IEnumerable<Complex> Analog(IEnumerable<Complex> roots) =>
            roots.Where(Complex.IsFinite).Select(z => (z - 1) / (z + 1)).Where(s => s.Magnitude is > 1e-9 and < 1e9);

        // A zero off the axis shapes the response as a pole does. The root at -1 stands for a plain delay.
        Complex[] all = [.. Analog(zeros)],
            offAxis = [.. all.Where(s => Math.Abs(s.Real) > 1e-6 * s.Imaginary)];
        ImmutableArray<Complex> features = [-1, .. poles.Select(z => (z - 1) / (z + 1)), .. offAxis],
            nulls = [.. all.Except(offAxis).Select(s => new Complex(0, s.Imaginary))];
        return
        [
            .. Around(features, nulls).Select(w => double.AtanPi(w) * sampleRate).Append(sampleRate / 2).Distinct(),
        ];
    }

    /// <summary>
    /// For an FIR filter, whose ripples lie about a sample rate over its length apart. They crowd together beside a
    /// band edge and inside a narrow band, so there are more points there.
    /// </summary>
    public static ImmutableArray<double> ForTaps(int length, double sampleRate, IEnumerable<double> edges)
    {
        const int Crowd = 24;
        double ripple = sampleRate / length,
            end = sampleRate / 2;
        double[] ends = [0, .. edges.Order(), end];
        IEnumerable<double> crowded = ends.Zip(ends.Skip(1))
            .SelectMany(band =>
                Enumerable
                    .Range(1, Crowd)
                    .Select(i => Math.Min(ripple, (band.Second - band.First) / 2) * i * i / (Crowd * Crowd))
                    .SelectMany(offset => new[] { band.First + offset, band.Second - offset })
            );
        return [.. Spread(new(0, end), (8 * length) + 33).Union(crowded).Order()];
    }

    /// <summary>Enough frequencies, ascending, to draw a design smoothly over a range.</summary>
    public static IEnumerable<double> Smooth(FrequencyRange range, IDesign design) =>
        Spread(range, 400).Union(range.Within(design.Grid)).Order();

    /// <summary>In equal ratios, or in equal steps from zero.</summary>
    public static IEnumerable<double> Spread(FrequencyRange range, int count) =>
        Enumerable
            .Range(0, count)
            .Select(i =>
                i == count - 1 ? range.High
                : range.Low == 0 ? range.High * i / (count - 1)
                : range.Low * Math.Pow(range.High / range.Low, i / (count - 1.0))
            );

    private static double Distance(Complex[] features, double w)
    {
        double least = double.PositiveInfinity;
        foreach (Complex feature in features)
        {
            least = Math.Min(
                least,
                (feature.Real * feature.Real) + ((feature.Imaginary - w) * (feature.Imaginary - w))
            );
        }

        return Math.Sqrt(least);
    }
}
