using FilterGen.Design.Digital;

namespace FilterGen.Design.Taps;

/// <summary>Finds the Nyquist filters that meet a tolerance scheme, and those that a design nearly is.</summary>
internal static class NyquistDesigns
{
    private const int MinLength = 3;
    private const int LongerDesigns = 2;

    // Kaiser's rule may be out by this ratio between two schemes, and by so many taps.
    private const double EstimateRatio = 1.03;
    private const double EstimateTaps = 2;

    // An error in the amplitude this small is rounding.
    private const double RoundingError = 1e-14;

    // Edges whose distances from a cutoff differ by less than this, in cycles a sample, are symmetric about it.
    private const double SymmetryTolerance = 1e-9;

    /// <summary>
    /// The shortest Nyquist filter of the most promising kind, and then a few longer ones, which have more margin.
    /// There are none unless it has fewer products than <paramref name="design"/>, and none is designed where Kaiser's
    /// rule rules that out.
    /// </summary>
    public static IEnumerable<ImmutableArray<double>> Sparser(FirMethod method, ToleranceScheme scheme, Fir design)
    {
        NyquistScheme? nyquist = NyquistScheme.Inside(scheme).MinBy(inside => inside.EstimatedProducts);
        if (nyquist is null || nyquist.EstimatedProducts > (EstimateRatio * scheme.EstimatedLength) + EstimateTaps)
        {
            yield break;
        }

        // Beyond this length, its taps that are not zero would outnumber the design's.
        int maxLength = Math.Min(
            design.Taps.Length * nyquist.Factor / (nyquist.Factor - 1),
            method.MaxNyquistTaps(nyquist)
        );
        double estimate = design.Taps.Length * nyquist.EstimatedLength / scheme.EstimatedLength;
        if (estimate > (EstimateRatio * maxLength) + EstimateTaps)
        {
            yield break;
        }

        FirCandidate DesignAt(int length) => method.DesignNyquist(length, nyquist);
        if (new LengthLadder(DesignAt, MinLength, maxLength).FindShortest(estimate) is not { } shortest)
        {
            yield break;
        }

        yield return shortest.Taps;
        IEnumerable<FirCandidate> longer = Enumerable
            .Range((shortest.Taps.Length / 2) + 1, 2 * LongerDesigns)
            .Where(lastLag => !nyquist.IsZeroAt(lastLag) && (2 * lastLag) + 1 <= method.MaxNyquistTaps(nyquist))
            .Take(LongerDesigns)
            .Select(lastLag => DesignAt((2 * lastLag) + 1));
        foreach (FirCandidate candidate in longer.Where(candidate => candidate.Error <= LengthLadder.MaxError))
        {
            yield return candidate.Taps;
        }
    }

    /// <summary>
    /// On edges that are symmetric about a Nyquist filter's cutoff, a method may give such a filter but for rounding.
    /// This gives its taps with exact zeros; for any other filter, null.
    /// </summary>
    /// <param name="taps">The taps.</param>
    /// <param name="edges">The edges that they were made for. Its deviations do not matter.</param>
    /// <param name="maxGrowth">The ratio by which the zeros may raise the error in either band.</param>
    public static ImmutableArray<double>? WithExactZeros(
        ImmutableArray<double> taps,
        ToleranceScheme edges,
        double maxGrowth
    )
    {
        NyquistScheme? nyquist = NyquistScheme
            .Inside(edges)
            .FirstOrDefault(inside => edges.WidestTransition - inside.Scheme.WidestTransition < SymmetryTolerance);
        if (nyquist is null || taps.Length % 2 == 0)
        {
            return null;
        }

        AmplitudeRange before = AmplitudeRange.Measure([.. taps], edges);
        bool IsNear(double[] exact)
        {
            AmplitudeRange after = AmplitudeRange.Measure(exact, edges);
            double passSlack = ((maxGrowth - 1) * (before.PassHigh - before.PassLow)) + RoundingError;
            return after.StopPeak <= (maxGrowth * before.StopPeak) + RoundingError
                && after.PassHigh <= before.PassHigh + passSlack
                && after.PassLow >= before.PassLow - passSlack;
        }

        // A design that has been scaled has the zeros, but another centre tap.
        double[]? near = new[] { nyquist.Imposed(taps), nyquist.WithZeros(taps) }.FirstOrDefault(IsNear);
        return near is null ? null : [.. near];
    }
}
