namespace FilterGen.Design.Taps;

/// <summary>The limits on an amplitude at one frequency. It keeps them where its weighted error is at most 1.</summary>
/// <param name="Upper">The limit from above, whose sign is 1.</param>
/// <param name="Lower">The limit from below, whose sign is -1.</param>
internal readonly record struct Corridor(Extremum Upper, Extremum Lower)
{
    public double Cycles => Upper.Cycles;

    /// <summary>Whether no amplitude is preferred here, as in a transition.</summary>
    public bool IsFree => Upper.Desired != Lower.Desired;

    /// <summary>The smaller of the two deviations.</summary>
    public double Deviation => Math.Min(Upper.Deviation, Lower.Deviation);

    /// <summary>The amplitude should be a gain, and may be so far above and below it.</summary>
    public static Corridor Around(double cycles, double gain, double above, double below) =>
        new(new(cycles, Sign: 1, gain, above), new(cycles, Sign: -1, gain, below));

    /// <summary>
    /// The amplitude may be anything up to a magnitude. An error counts only within a deviation of that.
    /// </summary>
    public static Corridor UpTo(double cycles, double limit, double deviation) =>
        new(new(cycles, Sign: 1, limit - deviation, deviation), new(cycles, Sign: -1, deviation - limit, deviation));

    public double ErrorOf(double amplitude) => Math.Max(Upper.ErrorOf(amplitude), Lower.ErrorOf(amplitude));

    /// <summary>Both limits moved inwards by an amount that is under <see cref="Deviation"/>.</summary>
    public Corridor Narrowed(double margin) =>
        new(Upper with { Deviation = Upper.Deviation - margin }, Lower with { Deviation = Lower.Deviation - margin });
}
