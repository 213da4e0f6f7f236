using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.Design.Taps;

namespace FilterGen.Design.Resamplers;

/// <summary>Designs the taps of one step of a plan, at the least length that keeps its limits.</summary>
internal sealed class StepTaps(StepLimits limits)
{
    /// <summary>The most taps that one exchange finds. Its work grows with their square.</summary>
    public const int MaxFreeTaps = 2048;

    public const int MaxNyquistTaps = 255;

    // A longer filter is made from a prototype of about this length, whose rate is at least so many times the top of
    // what it passes.
    private const int PrototypeTaps = 300;
    private const int MinOversampling = 4;

    private const int LawsonFits = 30;

    // Rounding errs about as much at every frequency. So each design keeps a margin that is the same everywhere: one
    // of these shares of the tightest limit. The first allows for peaks between the points of the grid.
    private static readonly ImmutableArray<double> MarginShares = [0.02, 0.15, 0.3, 0.45, 0.6, 0.75];

    private StepShape Shape => limits.Shape;

    /// <summary>The factor by which a general FIR filter's prototype is shorter than itself.</summary>
    public static int Stretch(double length, double filterRate, double floorHz) =>
        (int)Math.Max(Math.Min(length / PrototypeTaps, filterRate / (MinOversampling * floorHz)), 1);

    /// <summary>The shortest design that is found, and then longer ones with more margin.</summary>
    public IEnumerable<Fir> DesignAll()
    {
        double estimate = limits.EstimatedSize;
        int shortest = 0;
        foreach (double share in MarginShares)
        {
            if (Design(share * Math.Min(limits.Floor, limits.PassDeviation), estimate) is not { } taps)
            {
                yield break;
            }

            if (taps.Length > shortest)
            {
                yield return new(taps, Shape.FilterRate);
            }

            shortest = Math.Max(shortest, taps.Length);
            estimate = taps.Length;
        }
    }

    private static ImmutableArray<double>? ShortestOfEitherParity(Func<int, FirCandidate> design, double estimate)
    {
        if (new LengthLadder(design, min: 3, MaxFreeTaps).FindShortest(estimate) is not { } odd)
        {
            return null;
        }

        FirCandidate even = design(odd.Taps.Length - 1);
        return even.Error <= LengthLadder.MaxError ? even.Taps : odd.Taps;
    }

    private ImmutableArray<double>? Design(double margin, double estimate)
    {
        if (Shape.IsHalfBand)
        {
            return DesignHalfBand(margin, estimate);
        }

        if (Shape.Kind == StepKind.Nyquist)
        {
            return DesignNyquist(margin, estimate);
        }

        int stretch = Stretch(limits.EstimatedSize, Shape.FilterRate, limits.FloorHz);
        return stretch > 1
            ? DesignStretched(margin, estimate, stretch)
            : ShortestOfEitherParity(length => GridMinimax.Design(length, Corridors(length, margin)), estimate);
    }

    private Corridor[] Corridors(int length, double margin) =>
        [.. limits.MakeGrid(length).Select(hertz => limits.CorridorAt(hertz).Narrowed(margin))];

    /// <summary>
    /// H(z) = 1/2 + G(z^2) / 2, where G has an even length. At a frequency, H lacks as much of 1 as it has at the
    /// mirror image, so G has one band with the limits of both.
    /// </summary>
    private ImmutableArray<double>? DesignHalfBand(double margin, double estimate)
    {
        double topHz = Math.Max(limits.PassHz, Shape.InnerRate - limits.EdgeHz);
        Corridor Mirrored(double hertz)
        {
            double imageHz = Shape.InnerRate - hertz;
            double stop = imageHz >= limits.EdgeHz ? limits.MaxGain(imageHz) : 1;
            double above = Math.Min(limits.MaxGain(hertz) - 1, stop) - margin;
            double below = Math.Min(1 - (limits.MinGain(hertz) ?? 0), stop) - margin;
            return Corridor.Around(hertz / Shape.InnerRate, gain: 1, 2 * above, 2 * below);
        }

        FirCandidate DesignSides(int length)
        {
            IEnumerable<double> band = limits
                .MakeGrid(2 * length)
                .Select(hertz => Math.Min(hertz, Shape.InnerRate - hertz))
                .Where(hertz => hertz <= topHz);
            return GridMinimax.Design(length, [.. band.DistinctBy(hertz => (float)hertz).Order().Select(Mirrored)]);
        }

        FirCandidate? sides = new LengthLadder(DesignSides, min: 2, MaxFreeTaps).FindShortest((estimate + 1) / 2);
        return sides?.Scaled(0.5).Interleaved().Taps.SetItem(sides.Taps.Length - 1, 0.5);
    }

    private ImmutableArray<double>? DesignNyquist(double margin, double estimate)
    {
        FirCandidate DesignAt(int length)
        {
            Corridor[] grid = Corridors(length, margin);
            return GridMinimax.Judge(NyquistFit.Run(length, Shape.Factor, grid, LawsonFits), grid);
        }

        return new LengthLadder(DesignAt, min: 3, MaxNyquistTaps).FindShortest(estimate)?.Taps;
    }

    /// <summary>
    /// H(z) = G(z^k) B(z), for a prototype G and a B-spline B that removes its images. G corrects the spline's droop.
    /// The product is a few percent longer than the shortest filter, and its stopband falls away.
    /// </summary>
    private ImmutableArray<double>? DesignStretched(double margin, double estimate, int stretch)
    {
        double rate = Shape.FilterRate / stretch;
        var boxcar = new Cic(Count: 1, stretch, Gain: 1, Shape.FilterRate);
        double imageDb = boxcar.At(rate - limits.FloorHz).MagnitudeDb - boxcar.At(limits.FloorHz).MagnitudeDb;
        Cic spline = boxcar with { Count = (int)Math.Ceiling(20 * Math.Log10((limits.Floor - margin) / 2) / imageDb) };
        Corridor Undrooped(double hertz)
        {
            Corridor own =
                hertz > limits.FloorHz ? Corridor.Around(0, 0, limits.Floor, limits.Floor) : limits.CorridorAt(hertz);

            // Where the spline is lower still, the prototype gains nothing from more room.
            double droop = spline.At(Math.Min(hertz, limits.FloorHz)).Gain.Magnitude;
            Extremum Scaled(Extremum side) =>
                new(hertz / rate, side.Sign, side.Desired / droop, side.Deviation / droop);
            own = own.Narrowed(margin);
            return new(Scaled(own.Upper), Scaled(own.Lower));
        }

        FirCandidate DesignAt(int length) =>
            GridMinimax.Design(length, [.. limits.MakeGrid(length, rate).Select(Undrooped)]);

        if (ShortestOfEitherParity(DesignAt, estimate / stretch) is not { } prototype)
        {
            return null;
        }

        var prototypeAlone = new RatedFilter(RateChange.None, new Fir(prototype, rate));
        return new Equivalent([prototypeAlone, new(new(stretch, 1), spline)]).ImpulseResponse;
    }
}
