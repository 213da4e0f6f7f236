namespace FilterGen.Design.Taps;

/// <summary>A candidate for an extremal frequency, and the weighted error there.</summary>
internal readonly record struct ErrorPeak(Extremum Point, double Error);

/// <summary>
/// Finds the peaks of the error for one step of the Remez exchange: a coarse grid brackets each, and parabolic
/// interpolation refines it. A ripple is about 1 / length cycles a sample wide.
/// </summary>
internal static class ErrorPeakSearch
{
    private const int PointsPerRipple = 5;
    private const int ParabolaSteps = 3;
    private const double MinDividedRipples = 1e-4;

    // The grid has an extra point this share of a step from each end, to bracket a peak that lies just inside it.
    private const double EndInset = 0.05;

    /// <summary>Every local extreme of the amplitude whose error is positive, and exceeds the levelled error.</summary>
    public static IEnumerable<ErrorPeak> Find(ExchangeLimits limits, ExtremalSet extrema)
    {
        IEnumerable<ErrorPeak> inBands = limits.Bands.SelectMany(band => FindInBand(band, extrema));
        IEnumerable<ErrorPeak> inGaps = limits.Gaps.SelectMany(gap => FindInGap(gap.Low, gap.High, limits, extrema));
        return inBands.Concat(inGaps).Where(peak => peak.Error > Math.Max(extrema.LevelledError, 0));
    }

    private static IEnumerable<ErrorPeak> FindInBand(ToleranceBand band, ExtremalSet extrema)
    {
        foreach ((Sample at, int sign) in LocalExtremes(band.Low, band.High, extrema, includeEnds: true))
        {
            var point = new Extremum(at.Cycles, sign, band.Gain, band.Deviation);
            yield return new ErrorPeak(point, point.ErrorOf(at.Value));
        }

        // Until the levelled error is positive, a band's one true peak may be taken by a point of the other sign.
        double[] fallbacks = extrema.LevelledError < 0 ? [band.Low, (band.Low + band.High) / 2, band.High] : [];
        foreach (double cycles in fallbacks)
        {
            double amplitude = extrema.Amplitude(cycles);
            var point = new Extremum(cycles, amplitude < band.Gain ? -1 : 1, band.Gain, band.Deviation);
            yield return new ErrorPeak(point, point.ErrorOf(amplitude));
        }
    }

    /// <summary>An end of a gap counts only at an end of the axis. Elsewhere it belongs to a band.</summary>
    private static IEnumerable<ErrorPeak> FindInGap(double low, double high, ExchangeLimits limits, ExtremalSet extrema)
    {
        bool reachesAnEnd = low == 0 || high == ToleranceBand.Nyquist;
        foreach ((Sample at, int sign) in LocalExtremes(low, high, extrema, includeEnds: reachesAnEnd))
        {
            bool isEdge = (at.Cycles == low && low > 0) || (at.Cycles == high && high < ToleranceBand.Nyquist);
            if (!isEdge)
            {
                Extremum point = limits.InGap(at.Cycles, sign);
                yield return new ErrorPeak(point, point.ErrorOf(at.Value));
            }
        }
    }

    /// <summary>The minima (sign -1) and maxima (sign 1) of the amplitude between two frequencies.</summary>
    private static IEnumerable<(Sample At, int Sign)> LocalExtremes(
        double low,
        double high,
        ExtremalSet extrema,
        bool includeEnds
    )
    {
        Sample[] samples = [.. Grid(low, high, extrema).Select(f => new Sample(f, extrema.Amplitude(f)))];
        int last = samples.Length - 1;
        int skipped = includeEnds ? 0 : 1;
        for (int i = skipped; i <= last - skipped; i++)
        {
            Sample left = samples[Math.Max(i - 1, 0)];
            Sample here = samples[i];
            Sample right = samples[Math.Min(i + 1, last)];
            for (int sign = -1; sign <= 1; sign += 2)
            {
                if (sign * here.Value >= Math.Max(sign * left.Value, sign * right.Value))
                {
                    bool isEnd = i == 0 || i == last;
                    yield return (isEnd ? here : Refine(extrema, sign, left, here, right), sign);
                }
            }
        }
    }

    /// <summary>
    /// Equal steps between the extremal frequencies, which crowd as the ripples do, and one point close to each end.
    /// </summary>
    private static double[] Grid(double low, double high, ExtremalSet extrema)
    {
        double[] inside = [.. extrema.Points.Select(point => point.Cycles).Where(f => f > low && f < high)];
        double[] knots = [low, .. inside, high];
        List<double> grid = [];
        foreach ((double from, double to) in knots.Zip(knots.Skip(1)))
        {
            int steps = StepCount(ripples: (to - from) * extrema.Length, inside.Length);
            grid.AddRange(Enumerable.Range(0, steps).Select(step => from + ((to - from) * step / steps)));
        }

        double nearLow = double.Lerp(grid[0], grid[1], EndInset);
        double nearHigh = double.Lerp(high, grid[^1], EndInset);
        return [grid[0], nearLow, .. grid.Skip(1), nearHigh, high];
    }

    private static int StepCount(double ripples, int extremaInside)
    {
        // A point next to another would make a local extreme out of rounding.
        if (ripples < MinDividedRipples && extremaInside > 0)
        {
            return 1;
        }

        int minRipples = extremaInside > 1 ? 1 : 3;
        return PointsPerRipple * (int)Math.Max(Math.Round(ripples), minRipples);
    }

    /// <summary>Closes in on the extreme that three samples bracket, by successive parabolic interpolation.</summary>
    private static Sample Refine(ExtremalSet extrema, int sign, Sample left, Sample middle, Sample right)
    {
        // Multiplying by the sign makes a minimum into a maximum.
        left = left.Times(sign);
        right = right.Times(sign);
        Sample top = middle.Times(sign);
        for (int step = 0; step < ParabolaSteps; step++)
        {
            double vertex = ParabolaVertex(left, top, right);
            bool isInside = vertex > left.Cycles && vertex < right.Cycles;
            if (!isInside || vertex == top.Cycles)
            {
                break;
            }

            var next = new Sample(vertex, sign * extrema.Amplitude(vertex));
            bool isHigher = next.Value > top.Value;
            bool isLeftOfTop = vertex < top.Cycles;
            (left, top, right) = (isHigher, isLeftOfTop) switch
            {
                (true, true) => (left, next, top),
                (true, false) => (top, next, right),
                (false, true) => (next, top, right),
                (false, false) => (left, top, next),
            };
        }

        return top.Times(sign);
    }

    private static double ParabolaVertex(Sample left, Sample top, Sample right)
    {
        double fromLeft = top.Cycles - left.Cycles;
        double fromRight = top.Cycles - right.Cycles;
        double a = fromLeft * (top.Value - right.Value);
        double b = fromRight * (top.Value - left.Value);
        return top.Cycles - (((fromLeft * a) - (fromRight * b)) / (2 * (a - b)));
    }

    /// <summary>The amplitude at a frequency.</summary>
    private readonly record struct Sample(double Cycles, double Value)
    {
        public Sample Times(int sign) => new(Cycles, sign * Value);
    }
}
