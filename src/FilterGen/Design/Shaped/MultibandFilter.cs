using FilterGen.Design.Taps;

namespace FilterGen.Design.Shaped;

/// <summary>
/// A filter with symmetric taps and any list of passbands and stopbands. As in a mask, a passband may lie anywhere that
/// holds its own gain. It is centred on that gain unless only another placement meets the limits.
/// </summary>
internal sealed record MultibandFilter(ShapedLimits Limits, int? Length, double GainDb)
    : ShapedFilter(Limits, Length, GainDb)
{
    public const string Name = "multiband";

    // The exchange needs distinct frequencies, so bands that meet are parted by this share of the sample rate.
    private const double Hairline = 1e-12;

    // Moving the passbands could at best shrink the error by their ripple, and by this ratio more.
    private const double MaxGainOfPlacement = 1.5;

    public override string FamilyKey => Name;

    protected override string Noun => "Multiband equiripple";

    protected override (string Key, string Remedy) Easing =>
        ("bands", "Widen the narrowest gap, or relax the limits on each side of it.");

    /// <summary>An even length has a null at half the sample rate.</summary>
    protected override ImmutableArray<int> FirstLengths => PassesNyquist(Limits) ? [3] : [3, 2];

    public static bool PassesNyquist(ShapedLimits limits) =>
        limits.Passbands.Any(band => band.Range.High == limits.RateHz / 2);

    protected override FirCandidate DesignLeastError(int length) => Place(length).Design;

    protected override double EstimateLength(int ofSameParity) => Problem(Bands(_ => 0), ofSameParity).EstimatedLength;

    /// <summary>Clears wide gaps of lobes, if that leaves half of the margin.</summary>
    protected override FirCandidate Finish(FirCandidate leastError)
    {
        if (!(leastError.Error <= LengthLadder.MaxError))
        {
            return leastError;
        }

        int length = leastError.Taps.Length;
        double errorAtHalfMargin = (1 + leastError.Error) / 2;
        return GapNarrowing
            .Choices(Place(length).Bands, length, leastError.Error)
            .Select(bands => DesignOn(bands, length))
            .FirstOrDefault(design => design.Error <= errorAtHalfMargin)
            ?? leastError;
    }

    private static FirCandidate DesignOn(ImmutableArray<ToleranceBand> bands, int length) =>
        Problem(bands, length).Design(new TapForm(length));

    private static MinimaxProblem Problem(ImmutableArray<ToleranceBand> bands, int length)
    {
        List<Transition> steps =
        [
            .. bands
                .Zip(bands.Skip(1))
                .Where(pair => pair.Second.Low - pair.First.High > 2 * Hairline && pair.First.Gain != pair.Second.Gain)
                .Select(pair => Transition.Between(pair.First, pair.Second)),
        ];
        if (length % 2 == 0 && bands[^1].Gain > 0)
        {
            steps.Add(Transition.ThroughNull(bands[^1], ToleranceBand.Nyquist - bands[^1].High));
        }

        // Moving the passbands towards each other may have left no step at all.
        return new(ExchangeLimits.Of(bands), steps.Count > 0 ? [.. steps] : [new(ToleranceBand.Nyquist, DepthDb: 0)]);
    }

    /// <summary>
    /// The first placement of the passbands that meets the limits, or else the one that comes nearest.
    /// </summary>
    private (ImmutableArray<ToleranceBand> Bands, FirCandidate Design) Place(int length)
    {
        ImmutableArray<ToleranceBand> centred = Bands(_ => 0);
        (ImmutableArray<ToleranceBand> Bands, FirCandidate Design) best = (centred, DesignOn(centred, length));
        double maxRippleDb = Limits.Passbands.Max(band => band.RippleDb.GetValueOrDefault());
        if (best.Design.Error > MaxGainOfPlacement * Amplitude(maxRippleDb))
        {
            return best;
        }

        ImmutableArray<ToleranceBand> lowered = Bands(_ => -1);
        ImmutableArray<ToleranceBand> drawnTogether = Bands(TowardsNeighbours);
        ImmutableArray<ToleranceBand>[] others = lowered.SequenceEqual(drawnTogether)
            ? [lowered]
            : [lowered, drawnTogether];
        foreach (ImmutableArray<ToleranceBand> bands in others)
        {
            if (best.Design.Error > LengthLadder.MaxError)
            {
                FirCandidate design = DesignOn(bands, length);
                best = design.Error < best.Design.Error ? (bands, design) : best;
            }
        }

        return best;
    }

    /// <summary>1 for a passband whose neighbours are higher, -1 where they are lower, and 0 for one of each.</summary>
    private int TowardsNeighbours(int index)
    {
        int Towards(ShapedBand? other) =>
            other switch
            {
                null => 0,
                { IsPassband: false } => -1,
                _ => Math.Sign(other.LevelDb - Limits.Bands[index].LevelDb),
            };

        return Math.Sign(
            Towards(Limits.Bands.ElementAtOrDefault(index - 1)) + Towards(Limits.Bands.ElementAtOrDefault(index + 1))
        );
    }

    /// <param name="placement">
    /// For the passband at an index: 0 to centre it on its gain, -1 to put it under that, and 1 to put it above.
    /// </param>
    private ImmutableArray<ToleranceBand> Bands(Func<int, int> placement)
    {
        ToleranceBand Convert(ShapedBand band, int index)
        {
            ToleranceBand unit = UnitBand(band);
            bool meetsLast = index > 0 && Limits.Bands[index - 1].Range.High == band.Range.Low;
            unit = unit with { Low = meetsLast ? unit.Low + Hairline : unit.Low };
            if (!band.IsPassband)
            {
                return unit with { Gain = 0, Deviation = Amplitude(band.LevelDb) };
            }

            double gain = Amplitude(band.LevelDb) / (1 - (placement(index) * unit.Deviation));
            return unit with { Gain = gain, Deviation = gain * unit.Deviation };
        }

        return [.. Limits.Bands.Select(Convert)];
    }

    private static double Amplitude(double db) => Math.Pow(10, db / 20);
}
