using System.Numerics;

namespace FilterGen.Design;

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
        Complex[] features = [.. poles, .. nulls.Select(zero => zero - (roots.Where(root => root != zero).Min(root => (root - zero).Magnitude) / 2))];
        double end = 1e4 * roots.Max(root => root.Magnitude);
        SortedSet<double> grid = [.. nulls.Select(zero => zero.Imaginary), end];
        for (double w = 0; w < end; w += Math.Max(Distance(features, w) / 8, w * 1e-15))
        {
            grid.Add(w);
        }

        return grid;
    }

    /// <summary>
    /// The stretch worth showing: a decade beyond the edges of a low-pass or high-pass, and a few bandwidths around a
    /// narrow band.
    /// </summary>
    public static FrequencyRange View(IDesign design, Mask? mask)
    {
        double[] edges = [.. design.EdgesAt(LossLevels.HalfPower), .. mask?.PassEdges ?? [], .. mask?.StopEdges ?? []];
        double reach = design.Prototype.Transform.Band.EdgeCount() == 2 ? Math.Min(10, Math.Pow(edges.Max() / edges.Min(), 2)) : 10;
        return new(edges.Min() / reach, Math.Min(edges.Max() * reach, design.Grid[^1]));
    }

    /// <summary>The part of the <see cref="View"/> that holds the passband and its corners.</summary>
    public static FrequencyRange AroundPassband(IDesign design, Mask? mask)
    {
        double[] edges = [.. design.EdgesAt(LossLevels.HalfPower), .. mask?.PassEdges ?? []];
        FrequencyRange view = View(design, mask);
        double room = Math.Min(1.2, Math.Pow(edges.Max() / edges.Min(), 0.1));
        return design.Prototype.Transform.Band switch
        {
            Band.Lowpass => view with { High = Math.Min(edges.Max() * 1.2, view.High) },
            Band.Highpass => view with { Low = edges.Min() / 1.2 },
            Band.Bandpass => new(edges.Min() / room, Math.Min(edges.Max() * room, view.High)),
            _ => view,
        };
    }

    /// <summary>Enough frequencies, ascending, to draw a design smoothly over a range.</summary>
    public static IEnumerable<double> Smooth(FrequencyRange range, IDesign design) => Logarithmic(range, 400).Union(range.Within(design.Grid)).Order();

    public static IEnumerable<double> Logarithmic(FrequencyRange range, int count) =>
        Enumerable.Range(0, count).Select(i => i == count - 1 ? range.High : range.Low * Math.Pow(range.High / range.Low, i / (count - 1.0)));

    private static double Distance(Complex[] features, double w)
    {
        double least = double.PositiveInfinity;
        foreach (Complex feature in features)
        {
            least = Math.Min(least, (feature.Real * feature.Real) + ((feature.Imaginary - w) * (feature.Imaginary - w)));
        }

        return Math.Sqrt(least);
    }
}
