using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Rational;

/// <summary>
/// Finds a digital filter of low order whose gain follows an analog curve. It starts from the images of the analog
/// roots, and adds zeros and poles a few at a time until a <see cref="FactorFitter"/> succeeds.
/// </summary>
internal static class MagnitudeFit
{
    public const int MaxExtraOrder = 12;

    // The fit takes at most this share of the tolerance, and leaves the rest to the rounding of its coefficients.
    private const double FitShare = 0.7;

    // Sections in double precision may add a little to that.
    private const double MaxSectionsShare = 0.85;

    // Above the band, the gain may leave the range that the analog gain has there by so much, and the tolerance.
    private const double TopRiseDb = 1;
    private const double TopFallDb = 3;

    // The remainder has a kink at half the sample rate, which alternating real zeros and poles near z = -1 follow.
    private const double FarthestStart = -0.8;
    private const double NearestStart = -0.05;
    private const double StartSpacing = 0.02;

    /// <summary>At each order, how many of the roots that would lie at z = 0 are tried as free ones.</summary>
    private static readonly ImmutableArray<int> SpareRoots = [0, 1, 2, 4, 8];

    public static Cascade Find(AnalogCurve curve, double toleranceDb)
    {
        var split = new RootSplit(curve.Analog, curve.SampleRate);
        double anchorHz = curve.FindAnchorHz();
        double goalDb = FitShare * toleranceDb;
        var fitter = new FactorFitter(split.LogRemainder, anchorHz / curve.SampleRate, goalDb);
        DigitalRoots previous = split.Movable;
        double leastErrorDb = double.PositiveInfinity;
        foreach ((int zeros, int poles) in Additions(split.Kept * split.Movable))
        {
            List<(DigitalRoots Roots, double ErrorDb)> fits = [];
            foreach (DigitalRoots start in Starts(split.Movable, previous, zeros, poles))
            {
                (DigitalRoots roots, double errorDb) = fitter.Fit(start);
                fits.Add((roots, errorDb));
                if (errorDb > goalDb)
                {
                    leastErrorDb = Math.Min(leastErrorDb, errorDb);
                    continue;
                }

                Cascade cascade = (split.Kept * roots).ToCascade(curve, anchorHz, curve.MagnitudeDb(anchorHz));
                if (IsTameAboveBand(cascade, curve, toleranceDb))
                {
                    bool isHeld = curve.MeasureErrorDb(cascade) <= MaxSectionsShare * toleranceDb;
                    return isHeld ? cascade : throw DigitalRoots.BeyondDoubles(curve);
                }
            }

            previous = fits.MinBy(fit => fit.ErrorDb).Roots;
        }

        throw NoFit(toleranceDb, leastErrorDb);
    }

    /// <summary>The numbers of zeros and of poles to add, by rising order and then by rising cost.</summary>
    private static IEnumerable<(int Zeros, int Poles)> Additions(DigitalRoots images)
    {
        int zeros = Roots.Count(images.Zeros);
        int poles = Roots.Count(images.Poles);
        int order = Math.Max(Math.Max(zeros, poles), 1);
        IEnumerable<(int, int)> all =
            from extra in Enumerable.Range(0, MaxExtraOrder + 1)
            from spare in SpareRoots
            select (extra + Math.Min(order - zeros, spare), extra + Math.Min(order - poles, spare));
        return all.Distinct();
    }

    /// <summary>The images with new roots spread out; then the last fit with new roots that nearly cancel.</summary>
    private static IEnumerable<DigitalRoots> Starts(DigitalRoots images, DigitalRoots previous, int zeros, int poles)
    {
        static ImmutableArray<Complex> Row(int count, double first, double step) =>
            [.. Enumerable.Range(0, count).Select(i => new Complex(first + (i * step), 0))];
        static ImmutableArray<Complex> Spread(int count, double offset)
        {
            double step = FarthestStart / (count + 0.5);
            return Row(count, offset * step, step);
        }

        yield return images * new DigitalRoots(Spread(zeros, offset: 0.7), Spread(poles, offset: 0.4));

        int newZeros = Roots.Count(images.Zeros) + zeros - Roots.Count(previous.Zeros);
        int newPoles = Roots.Count(images.Poles) + poles - Roots.Count(previous.Poles);
        if (Math.Min(newZeros, newPoles) < 0 || newZeros + newPoles == 0)
        {
            yield break;
        }

        DigitalRoots GrownAt(double z) =>
            previous
            * new DigitalRoots(Row(newZeros, z, StartSpacing), Row(newPoles, z + (StartSpacing / 2), StartSpacing));

        yield return GrownAt(NearestStart);
        if (Math.Min(newZeros, newPoles) > 0)
        {
            yield return GrownAt(FarthestStart);
        }
    }

    /// <summary>Whether the gain has no peak or hole of its own between the band and half the sample rate.</summary>
    private static bool IsTameAboveBand(Cascade cascade, AnalogCurve curve, double toleranceDb)
    {
        var top = new FrequencyRange(curve.Band.High, curve.SampleRate / 2);
        double[] grid = top.PointsOf([.. cascade.OwnGrid.Union(curve.Analog.Grid).Order()]);
        double[] digital = [.. grid.Select(hertz => cascade.At(hertz).MagnitudeDb)];
        double[] analog = [.. grid.Select(curve.MagnitudeDb)];
        return digital.Max() <= analog.Max() + TopRiseDb + toleranceDb
            && digital.Min() >= analog.Min() - TopFallDb - toleranceDb;
    }

    private static CannotMeetException NoFit(double toleranceDb, double leastErrorDb)
    {
        // Twice what the nearest fit would need, since another tolerance leads the search another way.
        double enoughDb = 2 * (double.IsFinite(leastErrorDb) ? leastErrorDb / FitShare : toleranceDb);
        return new(
            "tolerance",
            Invariant($"no filter of up to {MaxExtraOrder} more poles follows the analog gain within ")
                + $"{Quantity.Decibels(toleranceDb)}, with room left for rounding",
            $"Raise the tolerance, to {Quantity.Rounded(enoughDb, 2)} dB or so."
        );
    }
}
