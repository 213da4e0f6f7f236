namespace FilterGen.Design.Taps;

/// <summary>
/// A step in the wanted amplitude, with what Kaiser's rule expects of it: a filter of N taps reaches a depth of
/// 13 + 14.6 (N - 1) times the width, in dB.
/// </summary>
/// <param name="Width">In cycles a sample.</param>
/// <param name="DepthDb">The height of the step over the geometric mean of the deviations on its two sides.</param>
internal readonly record struct Transition(double Width, double DepthDb)
{
    /// <summary>The step from one band to the next.</summary>
    public static Transition Between(ToleranceBand below, ToleranceBand above) =>
        new(
            above.Low - below.High,
            20 * Math.Log10(Math.Abs(above.Gain - below.Gain) / Math.Sqrt(below.Deviation * above.Deviation))
        );

    /// <summary>The step from a band to its negated mirror image, through a null at an end of the axis.</summary>
    public static Transition ThroughNull(ToleranceBand band, double distanceToNull) =>
        new(2 * distanceToNull, 20 * Math.Log10(2 * band.Gain / band.Deviation));

    /// <summary>About how many taps bring the error down to so many deviations.</summary>
    public double LengthFor(double error) => 1 + (NeededDb(error) / (ToleranceScheme.KaiserSlopeDb * Width));

    /// <summary>About how wide the step must be for a length to reach an error.</summary>
    public double WidthFor(int length, double error) =>
        NeededDb(error) / (ToleranceScheme.KaiserSlopeDb * (length - 1));

    /// <summary>About how many deviations a filter of this length errs by.</summary>
    public double ErrorAt(int length) =>
        Math.Pow(10, (NeededDb(error: 1) - (ToleranceScheme.KaiserSlopeDb * Width * (length - 1))) / 20);

    private double NeededDb(double error) =>
        Math.Max(DepthDb - (20 * Math.Log10(error)) - ToleranceScheme.KaiserOffsetDb, 1);
}
