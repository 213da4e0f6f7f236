using System.Runtime.CompilerServices;

namespace FilterGen.Design.Taps;

/// <summary>
/// Chooses the frequencies that the Remez exchange starts from, for any number of bands and gaps, as weighted Leja
/// points. Each new point is the place on a grid where the product of the distances to those before it, in
/// x = cos(2 pi f), is greatest beside the error allowed there. A gap thus gets points only where the amplitude would
/// otherwise outgrow its limit.
/// </summary>
internal static class LejaExtrema
{
    private const int PointsPerRipple = 8;
    private const int MinPoints = 64;

    /// <param name="form">The kind of filter.</param>
    /// <param name="limits">Its limits.</param>
    /// <param name="expectedError">A guess at the error of the best filter, which weighs bands against gaps.</param>
    public static ExtremalSet Choose(TapForm form, ExchangeLimits limits, double expectedError)
    {
        Place[] grid = [.. Places(form.Length, limits)];
        double Weight(Place place) =>
            Math.Abs(form.RelativeQ(place.Cycles)) / (place.Band?.Deviation * expectedError ?? limits.GapGain);

        double[] nodes = [.. grid.Select(place => double.CosPi(2 * place.Cycles))];
        int[] chosen = PickGreedily(nodes, [.. grid.Select(Weight)], ExtremalSet.PointCount(form));
        Place[] places = [.. chosen.Select(index => grid[index]).OrderBy(place => place.Cycles)];

        ExtremalSet Fit(int firstSign) =>
            ExtremalSet.Fit(
                form,
                [.. places.Select((place, i) => place.ToExtremum(limits, i % 2 == 0 ? firstSign : -firstSign))]
            );

        ExtremalSet rising = Fit(firstSign: 1);
        ExtremalSet falling = Fit(firstSign: -1);
        return rising.LevelledError >= falling.LevelledError ? rising : falling;
    }

    private static IEnumerable<Place> Places(int length, ExchangeLimits limits)
    {
        IEnumerable<Place> inBands = limits.Bands.SelectMany(band =>
            Grid(band.Low, band.High, length).Select(cycles => new Place(cycles, band))
        );
        IEnumerable<Place> inGaps = limits.Gaps.SelectMany(gap =>
            Grid(gap.Low, gap.High, length)[1..^1].Select(cycles => new Place(cycles, Band: null))
        );
        return inBands.Concat(inGaps);
    }

    /// <summary>Points that lie closest together at the ends, as the ripples do.</summary>
    private static double[] Grid(double low, double high, int length)
    {
        int steps = (int)(PointsPerRipple * (high - low) * length) + MinPoints;
        double Point(int i) => double.Lerp(low, high, Math.Pow(double.SinPi(i / (2.0 * steps)), 2));
        return [.. Enumerable.Range(0, steps + 1).Select(Point)];
    }

    /// <param name="nodes">The values of x to choose from.</param>
    /// <param name="products">The weight of each, which is then multiplied by its distance to each choice.</param>
    /// <param name="count">How many to choose.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] PickGreedily(double[] nodes, double[] products, int count)
    {
        int[] chosen = new int[count];
        int greatest = Array.IndexOf(products, products.Max());
        for (int turn = 0; turn < count; turn++)
        {
            chosen[turn] = greatest;
            double node = nodes[greatest];

            // Scaling by the last maximum keeps the products from underflowing.
            double scale = 1 / products[greatest];
            double max = 0;
            for (int i = 0; i < nodes.Length; i++)
            {
                products[i] *= scale * Math.Abs(nodes[i] - node);
                if (products[i] > max)
                {
                    max = products[i];
                    greatest = i;
                }
            }
        }

        return chosen;
    }

    /// <summary>A frequency in a band, or in a gap where the band is null.</summary>
    private readonly record struct Place(double Cycles, ToleranceBand? Band)
    {
        public Extremum ToExtremum(ExchangeLimits limits, int sign) =>
            Band is { } band ? new(Cycles, sign, band.Gain, band.Deviation) : limits.InGap(Cycles, sign);
    }
}
