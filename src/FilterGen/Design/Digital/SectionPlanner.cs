using System.Numerics;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Digital;

/// <summary>
/// Groups the roots of a digital filter into sections, and puts those in an order that keeps every signal moderate.
/// </summary>
internal static class SectionPlanner
{
    /// <summary>
    /// Sections whose numerators start with 1. The sharpest poles choose first and take the nearest zeros, which cancel
    /// most of their peak. There are as many zeros as poles, in the z plane, as <see cref="Factors"/> keeps them.
    /// </summary>
    public static List<Section> Pair(IReadOnlyList<Complex> poles, IReadOnlyList<Complex> zeros)
    {
        List<Complex> free = [.. zeros];
        Complex TakeNearest(Complex pole, bool real)
        {
            Complex nearest = free.Where(zero => !real || zero.IsReal()).MinBy(zero => (zero - pole).Magnitude);
            free.Remove(nearest);
            return nearest;
        }

        List<Section> sections = [];
        List<(Complex, Complex)> pairs =
        [
            .. poles.Where(pole => !pole.IsReal()).Select(pole => (pole, Complex.Conjugate(pole))),
        ];
        foreach (
            Complex[] reals in poles.Where(pole => pole.IsReal()).OrderByDescending(pole => pole.Magnitude).Chunk(2)
        )
        {
            if (reals is [Complex lone])
            {
                (double b0, double b1) = Linear(TakeNearest(lone, real: true));
                sections.Add(new Section(b0, b1, 0, -lone.Real, 0));
            }
            else
            {
                pairs.Add((reals[0], reals[1]));
            }
        }

        foreach ((Complex first, Complex second) in pairs.OrderByDescending(pair => pair.Item1.Magnitude))
        {
            Complex zero = TakeNearest(first, real: false);
            (double b0, double b1, double b2) = zero.IsReal()
                ? Product(Linear(zero), Linear(TakeNearest(second, real: true)))
                : (1, -2 * zero.Real, SquaredRadius(zero));
            sections.Add(new Section(b0, b1, b2, -(first + second).Real, (first * second).Real));
        }

        return sections;
    }

    /// <summary>
    /// Orders the sections and scales each so that the gain up to it peaks at 1. A word between two sections must hold
    /// the peak of all before it, and its rounding is amplified by the peak of all after it; each next section is the
    /// one that keeps the product of the two least.
    /// </summary>
    /// <param name="sections">The sections, in any order and with any gain.</param>
    /// <param name="grid">Frequencies, in cycles a sample, that show every peak.</param>
    public static List<Section> Arrange(IReadOnlyList<Section> sections, IReadOnlyList<double> grid)
    {
        var left = sections.Select(s => (Section: s, LogGain: LogGains(s, grid))).ToList();
        double[] whole = [.. Enumerable.Range(0, grid.Count).Select(i => left.Sum(s => s.LogGain[i]))],
            before = new double[grid.Count];
        double Cost(double[] next)
        {
            double peakBefore = double.NegativeInfinity,
                peakAfter = double.NegativeInfinity;
            for (int i = 0; i < next.Length; i++)
            {
                peakBefore = double.MaxNative(peakBefore, before[i] + next[i]);
                peakAfter = double.MaxNative(peakAfter, whole[i] - before[i] - next[i]);
            }

            return Math.Round(peakBefore + peakAfter, 6); // ties must not hang on the last bit of a logarithm
        }

        List<Section> arranged = [];
        while (left.Count > 0)
        {
            var next = left.MinBy(s => Cost(s.LogGain));
            left.Remove(next);
            arranged.Add(Level(next.Section, next.LogGain, before));
        }

        return arranged;
    }

    /// <summary>The sections in the order given, scaled as <see cref="Arrange"/> scales them.</summary>
    public static ImmutableArray<Section> Levelled(IEnumerable<Section> sections, IReadOnlyList<double> grid)
    {
        double[] before = new double[grid.Count];
        return [.. sections.Select(section => Level(section, LogGains(section, grid), before))];
    }

    private static double[] LogGains(Section section, IReadOnlyList<double> grid) =>
        [.. grid.Select(f => Math.Log(Math.Max(section.At(f).Gain.Magnitude, 1e-100)))];

    /// <summary>
    /// Scales a section to keep the peak of those before it, and adds its logarithmic gains to theirs.
    /// </summary>
    private static Section Level(Section section, double[] logGains, double[] before)
    {
        double oldPeak = before.Max();
        for (int i = 0; i < before.Length; i++)
        {
            before[i] += logGains[i];
        }

        return section.Scaled(Math.Exp(oldPeak - before.Max()));
    }

    private static (double, double) Linear(Complex zero) => zero == Factors.Delay ? (0, 1) : (1, -zero.Real);

    private static (double, double, double) Product((double Now, double Before) a, (double Now, double Before) b) =>
        (a.Now * b.Now, (a.Now * b.Before) + (a.Before * b.Now), a.Before * b.Before);

    /// <summary>A zero that only rounding keeps off the unit circle is put on it, where it costs no multiply.</summary>
    private static double SquaredRadius(Complex zero) =>
        (zero * Complex.Conjugate(zero)).Real is var square && Math.Abs(square - 1) < 4e-15 ? 1 : square;
}
