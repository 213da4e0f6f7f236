using CsCheck;

namespace FilterGen.Tests.Support;

/// <summary>A filter's keys. Null ones are left out; edges are in hertz at a sample rate of 48 kHz.</summary>
internal sealed record FilterKeys(
    string Family,
    string Band,
    int? Order,
    double[] Passband,
    double[] Stopband,
    double[] Cutoff,
    double? Ripple,
    double? Attenuation
)
{
    public const double SampleRate = 48000;

    /// <summary>The family's own keys.</summary>
    public string Own { get; init; }

    public override string ToString()
    {
        static string List(double[] edges) => edges is null ? null : Spec.List(edges);
        (string Key, object Value)[] keys =
        [
            ("family", $"'{Family}'"),
            ("band", $"'{Band}'"),
            ("sample_rate", SampleRate),
            ("order", Order),
            ("passband", List(Passband)),
            ("stopband", List(Stopband)),
            ("cutoff", List(Cutoff)),
            ("ripple", Ripple),
            ("attenuation", Attenuation),
        ];
        return string.Join(
                "; ",
                keys.Where(key => key.Value is not null).Select(key => Invariant($"{key.Key} = {key.Value}"))
            ) + (string.IsNullOrEmpty(Own) ? "" : $"; {Own}");
    }
}

internal static class Generators
{
    private static readonly Gen<string> Band = Gen.OneOf("lowpass", "highpass", "bandpass", "bandstop");

    /// <summary>Masks for the families that can meet any; band masks are lopsided.</summary>
    public static Gen<FilterKeys> Masks(double narrowest) =>
        from family in Gen.OneOf("butterworth", "chebyshev1", "chebyshev2", "elliptic")
        from band in Band
        from inner in Edges(band, 0.02)
        from below in Logarithmic(narrowest, 4)
        from above in Logarithmic(narrowest, 4)
        from ripple in Logarithmic(0.01, 3)
        from attenuation in Logarithmic(20, 100)
        let outer = inner.Select((w, i) => i == inner.Length - 1 ? w * above : w / below)
        let inverted = band is "highpass" or "bandstop"
        select new FilterKeys(
            family,
            band,
            null,
            Hertz(inverted ? outer : inner),
            Hertz(inverted ? inner : outer),
            null,
            ripple,
            attenuation
        );

    /// <summary>The same masks for the polynomial families, without zeros and with each kind.</summary>
    public static Gen<FilterKeys> PolynomialMasks(double narrowest) =>
        from keys in Masks(narrowest)
        from family in Gen.OneOf(
            ("butterworth", ""),
            ("chebyshev1", ""),
            ("papoulis", ""),
            ("halpern", ""),
            ("lsm", ""),
            ("mal", ""),
            ("legendre-polynomial", ""),
            ("chebyshev-u", ""),
            ("convex", "convexity = 3; "),
            ("convex", "convexity = 0; area = 0.7; "),
            ("ultraspherical", "alpha = -0.7; "),
            ("mfmbo", ""),
            ("mfmbo", "flatness = 2; "),
            ("transitional", "")
        )
        from zeros in Gen.OneOf("0", "0", "1", "2; zero_placement = 'energy'", Spec.List([keys.Stopband[^1]]))
        select keys with
        {
            Family = family.Item1,
            Own = $"{family.Item2}zeros = {zeros}",
        };

    /// <summary>
    /// Masks that take about 10 to <paramref name="maxTaps"/> taps; the two transitions of a band filter differ.
    /// </summary>
    public static Gen<FilterKeys> FirMasks(string family, int maxTaps) =>
        from band in Band
        from ripple in Logarithmic(0.01, 3)
        from attenuation in Logarithmic(25, 100)
        from width in Logarithmic(3.5 / maxTaps, 0.12)
        from skew in Logarithmic(1 / 1.6, 1.6)
        from shares in Logarithmic(0.05, 1).Array[3]
        let widths = band is "bandpass" or "bandstop" ? new[] { width, width * skew } : [width]
        let unit = (0.5 - widths.Sum()) / shares[..(widths.Length + 1)].Sum()
        let starts = widths.Select((_, i) => (unit * shares[..(i + 1)].Sum()) + widths[..i].Sum()).ToArray()
        let inner = Rounded(widths.Length == 1 ? starts : [starts[0] + widths[0], starts[1]])
        let outer = Rounded(widths.Length == 1 ? [starts[0] + width] : [starts[0], starts[1] + widths[1]])
        let inverted = band is "highpass" or "bandstop"
        select new FilterKeys(
            family,
            band,
            null,
            inverted ? outer : inner,
            inverted ? inner : outer,
            null,
            ripple,
            attenuation
        );

    /// <summary>Every way of sizing by an order and an edge.</summary>
    public static Gen<FilterKeys> Orders(int highest, double lowestEdge) =>
        from family in Gen.OneOf("butterworth", "chebyshev1", "chebyshev2", "elliptic", "bessel")
        from band in Band
        from order in Between(1, highest)
        from edges in Edges(band, lowestEdge).Select(Hertz)
        from way in Gen.Int[0, family == "chebyshev2" ? 2 : 1]
        from ripple in Logarithmic(0.01, 2.5)
        from attenuation in Logarithmic(40, 120)
        select new FilterKeys(
            family,
            band,
            order,
            way == 1 ? edges : null,
            way == 2 ? edges : null,
            way == 0 ? edges : null,
            way == 1 || family is "chebyshev1" or "elliptic" ? ripple : null,
            family is "chebyshev2" or "elliptic" ? attenuation : null
        );

    /// <summary>
    /// Orders to 12 in every band, with edges from 1e-4 to 0.49 of the sample rate. One in five has them crowded near
    /// its half.
    /// </summary>
    public static Gen<FilterKeys> WideRanging { get; } =
        from keys in Orders(highest: 12, lowestEdge: 1)
        from family in Gen.OneOf(null, null, null, "papoulis", "lsm")
        from isHigh in Between(1, 5).Select(n => n == 1)
        from first in isHigh ? Logarithmic(0.01, 0.25).Select(gap => 0.5 - gap) : Logarithmic(1e-4, 0.49)
        from ratio in Logarithmic(1.05, 10)
        let other = first * ratio <= 0.49 ? first * ratio : first / ratio
        let edges = (keys.Band is "bandpass" or "bandstop" ? new[] { first, other } : [first])
            .Order()
            .Select(cycles => cycles * FilterKeys.SampleRate)
            .ToArray()
        select keys with
        {
            Family = keys.Family == "bessel" ? family ?? keys.Family : keys.Family,
            Passband = keys.Passband is null ? null : edges,
            Stopband = keys.Stopband is null ? null : edges,
            Cutoff = keys.Cutoff is null ? null : edges,
        };

    /// <summary>The same values on every run. CsCheck's own seed fixes only the first.</summary>
    public static T[] Draw<T>(this Gen<T> generator, int count) =>
        [.. Enumerable.Range(0, count).Select(i => generator.Generate(Seed(i), null, out _))];

    /// <inheritdoc cref="Draw"/>
    public static void Holds<T>(this Gen<T> generator, int count, Action<T> property)
    {
        for (int i = 0; i < count; i++)
        {
            generator.HoldsAt(i, property);
        }
    }

    /// <summary>Checks one seeded case, so that a long sweep can be a theory.</summary>
    public static void HoldsAt<T>(this Gen<T> generator, int index, Action<T> property) =>
        generator.Sample(property, seed: Seed(index).ToString(), iter: 1, threads: 1);

    /// <summary>Every value equally often; CsCheck's own ranges favour small ones.</summary>
    public static Gen<int> Between(int least, int most) =>
        Gen.Int.Uniform.Select(n => least + (int)((uint)n % (most - least + 1)));

    public static Gen<double> Logarithmic(double low, double high) =>
        Gen.Double.Unit.Select(unit => low * Math.Pow(high / low, unit));

    private static PCG Seed(int index) => new(1, 0x9E3779B97F4A7C15 * (ulong)(index + 1));

    /// <summary>On the warped axis, where any positive value lies under half the sample rate.</summary>
    private static Gen<double[]> Edges(string band, double lowest) =>
        Gen.Select(Logarithmic(lowest, 4), Logarithmic(1.1, 4), (w, ratio) =>
            band is "bandpass" or "bandstop" ? new[] { w, w * ratio } : [w]
        );

    private static double[] Rounded(double[] cycles) => [.. cycles.Select(f => Math.Round(f * FilterKeys.SampleRate))];

    private static double[] Hertz(IEnumerable<double> warped) =>
        [.. warped.Select(w => double.AtanPi(w) * FilterKeys.SampleRate)];
}
