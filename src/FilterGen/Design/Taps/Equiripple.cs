namespace FilterGen.Design.Taps;

/// <summary>
/// The taps with the least greatest error, by Remez's exchange as Parks and McClellan apply it, with two changes. Peaks
/// are found on the continuous axis, not on a grid. And a transition is a band too, in which the gain may be anything
/// up to the top of the passband, so the result is the best filter that has no peak there.
/// </summary>
internal sealed record Equiripple() : FirMethod("equiripple", "Equiripple", 1e-11)
{
    private const int MaxExchanges = 200;
    private const int MaxIdleExchanges = 4;
    private const int MaxFailures = 12;
    private const int PointsPerRipple = 5;

    // A transition wider than the other by this many ripples would hold a peak of 100 dB if it were free. More room
    // gains nothing.
    private const double MaxSpareRipples = 7;

    public override bool ImprovesWithLength => true;

    public override Attempt Plain(int length, Outline outline)
    {
        Outline aim = outline.Narrowed(outline.NarrowestTransition + (MaxSpareRipples / length)).Within(Floor, length);
        Attempt best = Attempt.Failed;
        for (int turn = 0, failures = 0; turn < MaxExchanges && aim.WidestTransition * length > 1e-12; turn++)
        {
            Reference first = FirstReference.Of(length, aim);
            if (first.Error * Math.Min(aim.PassDeviation, aim.StopDeviation) > Floor / 4)
            {
                (Reference last, double error) = Exchange(length, aim, first);
                best = error < best.Error ? new([.. last.Taps()], error) : best;
                if (error <= 1.01 * last.Error || ++failures == MaxFailures)
                {
                    break;
                }
            }

            // Rounding has swamped the error, or what happens in a wide transition.
            aim = aim.Narrowed(
                Math.Max(
                    0.85 * aim.WidestTransition,
                    aim.WidestTransition > 1.001 * aim.NarrowestTransition ? aim.NarrowestTransition : 0
                )
            );
        }

        return best;
    }

    /// <summary>The reference whose filter errs least, with its greatest error.</summary>
    private static (Reference Reference, double Error) Exchange(int length, Outline outline, Reference reference)
    {
        (Reference Reference, double Error) best = (reference, double.PositiveInfinity);
        double noise = 1e-16 / Math.Min(outline.PassDeviation, outline.StopDeviation);
        for (int turn = 0, idle = 0; turn < MaxExchanges && idle < MaxIdleExchanges; turn++)
        {
            List<(Extremum Point, double Error)> peaks =
            [
                .. Peaks(length, outline, reference)
                    .Concat(reference.Points.Select(point => (Point: point, reference.Error)))
                    .OrderBy(peak => peak.Point.Cycles),
            ];
            double worst = peaks.Max(peak => peak.Error);
            best = worst < best.Error ? (reference, worst) : best;
            if (
                worst <= (reference.Error * (1 + 1e-8)) + noise
                || Alternating(peaks, reference.Points.Length) is not { } points
                || new Reference(length, points) is not { } next
                || !(next.Error > reference.Error / 2)
            )
            {
                break;
            }

            (idle, reference) = (next.Error > reference.Error * (1 + 1e-10) ? 0 : idle + 1, next);
        }

        return best;
    }

    /// <summary>Every local extreme of the amplitude that errs more than the reference does.</summary>
    private static IEnumerable<(Extremum Point, double Error)> Peaks(int length, Outline outline, Reference reference)
    {
        ImmutableArray<Plateau> bands = outline.Plateaus;
        IEnumerable<Plateau> transitions = bands.Zip(bands.Skip(1), (below, above) =>
            new Plateau(below.High, above.Low, Gain: -1, outline.PassDeviation)
        );
        foreach (Plateau band in bands.Concat(transitions))
        {
            double[] grid = Grid(length, band, reference),
                amplitudes = [.. grid.Select(reference.Amplitude)];
            bool isTransition = band.Gain < 0;
            for (int i = isTransition ? 1 : 0; i < grid.Length - (isTransition ? 1 : 0); i++)
            {
                (int left, int right) = (Math.Max(i - 1, 0), Math.Min(i + 1, grid.Length - 1));
                for (int sign = -1; sign <= 1; sign += 2)
                {
                    if (sign * amplitudes[i] >= Math.Max(sign * amplitudes[left], sign * amplitudes[right]))
                    {
                        (double cycles, double amplitude) =
                            left == i || right == i
                                ? (grid[i], amplitudes[i])
                                : Refine(reference, sign, grid.AsSpan(left, 3), amplitudes.AsSpan(left, 3));
                        var point = new Extremum(cycles, sign, isTransition ? sign : band.Gain, band.Deviation);
                        if (point.ErrorOf(amplitude) > reference.Error)
                        {
                            yield return (point, point.ErrorOf(amplitude));
                        }
                    }
                }
            }
        }
    }

    /// <summary>
    /// Steps between the reference's points, which crowd as the ripples do, and one point close to each end.
    /// </summary>
    private static double[] Grid(int length, Plateau band, Reference reference)
    {
        double[] posts =
        [
            band.Low,
            .. reference.Points.Select(point => point.Cycles).Where(f => f > band.Low && f < band.High),
            band.High,
        ];
        List<double> grid = [];
        foreach ((double from, double to) in posts.Zip(posts.Skip(1)))
        {
            // A point next to another would make a local extreme out of rounding.
            int steps =
                (to - from) * length < 1e-4 && posts.Length > 2
                    ? 1
                    : PointsPerRipple * (int)Math.Max(Math.Round((to - from) * length), posts.Length > 3 ? 1 : 3);
            grid.AddRange(Enumerable.Range(0, steps).Select(step => from + ((to - from) * step / steps)));
        }

        return
        [
            grid[0],
            double.Lerp(grid[0], grid[1], 0.05),
            .. grid.Skip(1),
            double.Lerp(band.High, grid[^1], 0.05),
            band.High,
        ];
    }

    /// <summary>Closes in on the peak that three points bracket, by parabolas.</summary>
    private static (double Cycles, double Amplitude) Refine(
        Reference reference,
        int sign,
        ReadOnlySpan<double> at,
        ReadOnlySpan<double> amplitudes
    )
    {
        (double X, double Y) left = (at[0], sign * amplitudes[0]),
            top = (at[1], sign * amplitudes[1]),
            right = (at[2], sign * amplitudes[2]);
        for (int turn = 0; turn < 3; turn++)
        {
            double a = (top.X - left.X) * (top.Y - right.Y),
                b = (top.X - right.X) * (top.Y - left.Y);
            double x = top.X - ((((top.X - left.X) * a) - ((top.X - right.X) * b)) / (2 * (a - b)));
            if (!(x > left.X && x < right.X) || x == top.X)
            {
                break;
            }

            (double X, double Y) next = (x, sign * reference.Amplitude(x));
            (left, top, right) =
                next.Y > top.Y
                    ? (x < top.X ? (left, next, top) : (top, next, right))
                    : (x < top.X ? (next, top, right) : (left, top, next));
        }

        return (top.X, sign * top.Y);
    }

    /// <summary>So many peaks of alternating sign, the greatest among them; null if there are too few.</summary>
    private static ImmutableArray<Extremum>? Alternating(List<(Extremum Point, double Error)> peaks, int count)
    {
        List<(Extremum Point, double Error)> kept = [];
        foreach ((Extremum Point, double Error) peak in peaks)
        {
            if (kept.Count == 0 || kept[^1].Point.Sign != peak.Point.Sign)
            {
                kept.Add(peak);
            }
            else if (peak.Error > kept[^1].Error)
            {
                kept[^1] = peak;
            }
        }

        while (kept.Count > count)
        {
            // An end can go alone; any other takes its lesser neighbour with it.
            int least =
                kept.Count == count + 1
                    ? (kept[0].Error < kept[^1].Error ? 0 : count)
                    : kept.Index().MinBy(peak => peak.Item.Error).Index;
            bool isEnd = least == 0 || least == kept.Count - 1;
            kept.RemoveRange(isEnd || kept[least + 1].Error < kept[least - 1].Error ? least : least - 1, isEnd ? 1 : 2);
        }

        return kept.Count == count ? [.. kept.Select(peak => peak.Point)] : null;
    }
}
