using FilterGen.Design.Taps;

namespace FilterGen.Design.Shaped;

/// <summary>
/// Extends bands into the gaps beside them. The filter with the least error fills a gap that is wider than it needs
/// with lobes, which may be as high as the passband.
/// </summary>
internal static class GapNarrowing
{
    // A gap is left so many times as wide as Kaiser's rule says it must be. The narrowest has the lowest lobes.
    private static readonly ImmutableArray<double> Allowances = [1.1, 1.3, 1.6];

    // Bands of equal gain are left this share of their gap apart.
    private const double ClosedShare = 1e-6;

    /// <summary>The bands with their gaps narrowed, most first. There are none where no gap is wide.</summary>
    /// <param name="bands">The bands.</param>
    /// <param name="length">The number of taps.</param>
    /// <param name="error">What that length reaches with the gaps as they are.</param>
    public static IEnumerable<ImmutableArray<ToleranceBand>> Choices(
        ImmutableArray<ToleranceBand> bands,
        int length,
        double error
    )
    {
        ImmutableArray<ToleranceBand> last = bands;
        foreach (double allowance in Allowances)
        {
            ImmutableArray<ToleranceBand> narrowed = Narrow(bands, length, error, allowance);
            if (!narrowed.SequenceEqual(bands) && !narrowed.SequenceEqual(last))
            {
                yield return narrowed;
            }

            last = narrowed;
        }
    }

    private static ImmutableArray<ToleranceBand> Narrow(
        ImmutableArray<ToleranceBand> given,
        int length,
        double error,
        double allowance
    )
    {
        ToleranceBand[] bands = [.. given];
        for (int i = 1; i < bands.Length; i++)
        {
            (ToleranceBand below, ToleranceBand above) = (bands[i - 1], bands[i]);
            double gap = above.Low - below.High;
            double width =
                below.Gain == above.Gain
                    ? ClosedShare * gap
                    : allowance * Transition.Between(below, above).WidthFor(length, error);

            // The lower band grows, or the more tolerant of two that are level.
            bool isBelowGrowing = (below.Gain, -below.Deviation).CompareTo((above.Gain, -above.Deviation)) < 0;
            if (width < gap && isBelowGrowing)
            {
                bands[i - 1] = below with { High = above.Low - width };
            }
            else if (width < gap)
            {
                bands[i] = above with { Low = below.High + width };
            }
        }

        bands[0] = bands[0] with { Low = 0 };
        if (length % 2 == 1 || bands[^1].Gain == 0)
        {
            bands[^1] = bands[^1] with { High = ToleranceBand.Nyquist };
        }

        return [.. bands];
    }
}
