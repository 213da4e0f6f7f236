namespace FilterGen.Design.Taps;

/// <summary>
/// What the Remez exchange aims at. With an error of e, the amplitude is within e deviations of the gain in each band.
/// In a gap, its magnitude is at most <paramref name="GapGain"/> plus e times <paramref name="GapDeviation"/>.
/// </summary>
/// <param name="Bands">In ascending order.</param>
/// <param name="GapGain">The gain of the highest band.</param>
/// <param name="GapDeviation">That band's deviation.</param>
internal sealed record ExchangeLimits(ImmutableArray<ToleranceBand> Bands, double GapGain, double GapDeviation)
{
    public double SmallestDeviation => Bands.Min(band => band.Deviation);

    /// <summary>What lies between the bands, and between them and the ends of the axis.</summary>
    public IEnumerable<(double Low, double High)> Gaps =>
        Bands
            .Select(band => band.High)
            .Prepend(0)
            .Zip(Bands.Select(band => band.Low).Append(ToleranceBand.Nyquist))
            .Where(gap => gap.Second > gap.First);

    /// <summary>Limits under which no gap rises above the highest band.</summary>
    public static ExchangeLimits Of(params ImmutableArray<ToleranceBand> bands)
    {
        ToleranceBand highest = bands.MaxBy(band => (band.Gain, band.Deviation));
        return new(bands, highest.Gain, highest.Deviation);
    }

    /// <summary>The limit at a peak (sign 1) or a trough (sign -1) in a gap.</summary>
    public Extremum InGap(double cycles, int sign) => new(cycles, sign, sign * GapGain, GapDeviation);
}
