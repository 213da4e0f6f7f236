using System.Numerics;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Digital;

/// <summary>
/// Groups the roots of a digital filter into sections, and puts those in an order that keeps every signal moderate.
/// </summary>
internal static class SectionArranger
{
    /// <summary>
    /// Sections whose numerators start with 1. The sharpest poles choose first and take the nearest zeros, which cancel
    /// most of their peak. There are as many zeros as poles, in the z plane, as <see cref="Factors"/> keeps them.
    /// </summary>
    public static List<Section> Pair(IReadOnlyList<Complex> poles, IReadOnlyList<Complex> zeros)
    {
        List<Complex> freeZeros = [.. zeros];
        List<Section> sections = [];
        List<(Complex First, Complex Second)> polePairs =
        [
            .. poles.Where(pole => !pole.IsReal()).Select(pole => (pole, Complex.Conjugate(pole))),
        ];
        IEnumerable<Complex> realPoles = poles.Where(pole => pole.IsReal()).OrderByDescending(pole => pole.Magnitude);
        foreach (Complex[] reals in realPoles.Chunk(2))
        {
            if (reals is [Complex lone])
            {
                (double b0, double b1) = LinearFactor(TakeNearest(freeZeros, lone, mustBeReal: true));
                sections.Add(new Section(b0, b1, 0, -lone.Real, 0));
            }
            else
            {
                polePairs.Add((reals[0], reals[1]));
            }
        }

        foreach ((Complex first, Complex second) in polePairs.OrderByDescending(pair => pair.First.Magnitude))
        {
            (double b0, double b1, double b2) = TakeNumerator(freeZeros, first, second);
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
        List<(Section Section, double[] LogGains)> remaining = [.. sections.Select(s => (s, LogGains(s, grid)))];

        // These are the logarithmic gains, on the grid, of all the sections and of those that have been placed.
        double[] whole = [.. Enumerable.Range(0, grid.Count).Select(i => remaining.Sum(s => s.LogGains[i]))];
        double[] before = new double[grid.Count];
        double Cost(double[] next)
        {
            double peakBefore = double.NegativeInfinity;
            double peakAfter = double.NegativeInfinity;
            for (int i = 0; i < next.Length; i++)
            {
                peakBefore = double.MaxNative(peakBefore, before[i] + next[i]);
                peakAfter = double.MaxNative(peakAfter, whole[i] - before[i] - next[i]);
            }

            // Ties must not hang on the last bit of a logarithm.
            return Math.Round(peakBefore + peakAfter, 6);
        }

        List<Section> arranged = [];
        while (remaining.Count > 0)
        {
            (Section Section, double[] LogGains) next = remaining.MinBy(s => Cost(s.LogGains));
            remaining.Remove(next);
            arranged.Add(Rescale(next.Section, next.LogGains, before));
        }

        return arranged;
    }

    /// <summary>The sections in the order given, scaled as <see cref="Arrange"/> scales them.</summary>
    public static ImmutableArray<Section> Rescaled(IEnumerable<Section> sections, IReadOnlyList<double> grid)
    {
        double[] before = new double[grid.Count];
        List<Section> rescaled = [];
        foreach (Section section in sections)
        {
            rescaled.Add(Rescale(section, LogGains(section, grid), before));
        }

        return [.. rescaled];
    }

    private static double[] LogGains(Section section, IReadOnlyList<double> grid) =>
        [.. grid.Select(f => Math.Log(Math.Max(section.At(f).Gain.Magnitude, 1e-100)))];

    /// <summary>
    /// Scales a section to keep the peak of those before it, and adds its logarithmic gains to theirs.
    /// </summary>
    private static Section Rescale(Section section, double[] logGains, double[] before)
    {
        double oldPeak = before.Max();
        for (int i = 0; i < before.Length; i++)
        {
            before[i] += logGains[i];
        }

        return section.Scaled(Math.Exp(oldPeak - before.Max()));
    }

    /// <summary>Removes the zero that is nearest to a pole from a list, and returns it.</summary>
    private static Complex TakeNearest(List<Complex> zeros, Complex pole, bool mustBeReal)
    {
        Complex nearest = zeros.Where(zero => !mustBeReal || zero.IsReal()).MinBy(zero => (zero - pole).Magnitude);
        zeros.Remove(nearest);
        return nearest;
    }

    /// <summary>Takes a conjugate pair of zeros, or two real ones, for a pair of poles.</summary>
    private static (double B0, double B1, double B2) TakeNumerator(List<Complex> zeros, Complex first, Complex second)
    {
        Complex zero = TakeNearest(zeros, first, mustBeReal: false);
        if (!zero.IsReal())
        {
            return (1, -2 * zero.Real, SquaredRadius(zero));
        }

        (double p0, double p1) = LinearFactor(zero);
        (double q0, double q1) = LinearFactor(TakeNearest(zeros, second, mustBeReal: true));
        return (p0 * q0, (p0 * q1) + (p1 * q0), p1 * q1);
    }

    /// <summary>The factor B0 + B1 / z of a real zero.</summary>
    private static (double B0, double B1) LinearFactor(Complex zero) =>
        zero == Factors.Delay ? (0, 1) : (1, -zero.Real);

    /// <summary>A zero that only rounding keeps off the unit circle is put on it, where it costs no multiply.</summary>
    private static double SquaredRadius(Complex zero)
    {
        double square = (zero * Complex.Conjugate(zero)).Real;
        return Math.Abs(square - 1) < 4e-15 ? 1 : square;
    }
}
