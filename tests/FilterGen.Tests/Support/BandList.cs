using System.Numerics;

namespace FilterGen.Tests.Support;

/// <summary>A band at 48 kHz: a passband with a gain and a ripple, or a stopband that stays under its level.</summary>
internal sealed record TestBand(double From, double To, double LevelDb, double? RippleDb)
{
    public double Gain => RippleDb is null ? 0 : Math.Pow(10, LevelDb / 20);

    public double Deviation =>
        RippleDb is { } db
            ? Gain * (Math.Pow(10, db / 20) - 1) / (Math.Pow(10, db / 20) + 1)
            : Math.Pow(10, LevelDb / 20);

    public override string ToString() =>
        RippleDb is null
            ? Invariant($"{{ from = {From}, to = {To}, attenuation = {-LevelDb} }}")
            : Invariant($"{{ from = {From}, to = {To}, gain = {LevelDb}, ripple = {RippleDb} }}");
}

/// <summary>
/// The limits of a filter with a list of bands, and a check of them that shares no code with FilterGen.
/// </summary>
internal sealed record BandList(string Family, params TestBand[] Bands)
{
    private const double Rate = 48000;
    private const int PointsPerTap = 40;

    public static BandList Hilbert(double from, double to, double rippleDb) =>
        new("hilbert", new TestBand(from, to, 0, rippleDb));

    public static BandList Differentiator(double to, double rippleDb) =>
        new("differentiator", new TestBand(0, to, 0, rippleDb));

    public static Complex Gain(IReadOnlyList<double> taps, double hertz) =>
        taps.Select((tap, k) => Complex.FromPolarCoordinates(tap, -Math.Tau * k * hertz / Rate))
            .Aggregate(Complex.Zero, Complex.Add);

    /// <summary>Whether taps keep every band's limit, and nowhere rise above the highest passband's.</summary>
    public bool AreMetBy(IReadOnlyList<double> taps)
    {
        double[] Levels(double from, double to)
        {
            int steps = 100 + (int)(PointsPerTap * taps.Count * (to - from) / Rate);
            return [.. Enumerable.Range(0, steps + 1).Select(i => LevelDb(taps, from + ((to - from) * i / steps)))];
        }

        bool Keeps(TestBand band)
        {
            double[] levels = Levels(band.From, band.To);
            return band.RippleDb is { } ripple
                ? Math.Max(levels.Max(), band.LevelDb) - Math.Min(levels.Min(), band.LevelDb) <= ripple
                : levels.Max() <= band.LevelDb;
        }

        return Bands.All(Keeps) && Levels(0, Rate / 2).Max() <= Bands.Max(band => band.LevelDb + band.RippleDb);
    }

    public override string ToString()
    {
        TestBand first = Bands[0];
        string keys = Family switch
        {
            "hilbert" => Invariant($"passband = [{first.From}, {first.To}]; ripple = {first.RippleDb}"),
            "differentiator" => Invariant($"passband = {first.To}; ripple = {first.RippleDb}"),
            _ => $"bands = [{string.Join(", ", Bands.AsEnumerable())}]",
        };
        return $"family = '{Family}'; sample_rate = 48000; {keys}";
    }

    private double LevelDb(IReadOnlyList<double> taps, double hertz)
    {
        hertz = Math.Max(hertz, 1);
        double ideal = Family == "differentiator" ? Math.Tau * hertz / Rate : 1;
        return 20 * Math.Log10(Gain(taps, hertz).Magnitude / ideal);
    }
}
