using CsCheck;
using FilterGen.Design.Digital;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Design;

public class BiquadTests
{
    public static TheoryData<string> Kinds =>
        ["lowpass", "highpass", "bandpass", "notch", "allpass", "peak", "lowshelf", "highshelf"];

    public static string Keys(string kind, double hertz, double q, double boost) =>
        Invariant($"family = 'biquad'; band = '{kind}'; sample_rate = 48000; cutoff = {hertz}; q = {q}")
        + (kind is "peak" or "lowshelf" or "highshelf" ? Invariant($"; boost = {boost}") : "");

    [Theory]
    [MemberData(nameof(Kinds))]
    public void CoefficientsAreTheCookbooks(string kind) =>
        Gen.Select(Generators.Logarithmic(10, 23000), Generators.Logarithmic(0.2, 30), Gen.Double[-24, 24])
            .Holds(30, drawn =>
            {
                // The cookbook's own route, by the sine and cosine of the frequency; the product goes by the analog
                // filter.
                (double hertz, double q, double boost) = drawn;
                (double sin, double c) = double.SinCosPi(hertz / 24000);
                double alpha = sin / (2 * q),
                    a = Math.Pow(10, boost / 40),
                    shelf = 2 * Math.Sqrt(a) * alpha,
                    up = a + 1,
                    down = a - 1;
                double[] poles = [1 + alpha, -2 * c, 1 - alpha];
                double[] row = kind switch
                {
                    "lowpass" => [(1 - c) / 2, 1 - c, (1 - c) / 2, .. poles],
                    "highpass" => [(1 + c) / 2, -1 - c, (1 + c) / 2, .. poles],
                    "bandpass" => [alpha, 0, -alpha, .. poles],
                    "notch" => [1, -2 * c, 1, .. poles],
                    "allpass" => [1 - alpha, -2 * c, 1 + alpha, .. poles],
                    "peak" => [1 + (alpha * a), -2 * c, 1 - (alpha * a), 1 + (alpha / a), -2 * c, 1 - (alpha / a)],
                    "lowshelf" =>
                    [
                        a * (up - (down * c) + shelf),
                        2 * a * (down - (up * c)),
                        a * (up - (down * c) - shelf),
                        up + (down * c) + shelf,
                        -2 * (down + (up * c)),
                        up + (down * c) - shelf,
                    ],
                    _ =>
                    [
                        a * (up + (down * c) + shelf),
                        -2 * a * (down + (up * c)),
                        a * (up + (down * c) - shelf),
                        up - (down * c) + shelf,
                        2 * (down - (up * c)),
                        up - (down * c) - shelf,
                    ],
                };
                Section ours = Assert.Single(
                    ((Cascade)Spec.Parse(Keys(kind, hertz, q, boost)).Filter.Digital.Coefficients).Sections
                );
                Assert.Equal(row.Select(value => value / row[3]), ours.Row, (x, y) => Math.Abs(x - y) < 1e-12);
            });

    [Theory]
    [InlineData("band = 'peak'; cutoff = 1000", "filter.boost", "6 dB")]
    [InlineData("band = 'notch'; cutoff = 1000; boost = 3", "filter.boost", "peak, lowshelf or highshelf")]
    [InlineData("band = 'lowshelve'; cutoff = 1000; boost = 3", "filter.band", "lowshelf")]
    [InlineData("cutoff = 24000", "filter.cutoff", "under half the sample rate")]
    [InlineData("cutoff = 1000; q = 0", "filter.q", "out of range")]
    [InlineData("cutoff = 1000; order = 4", "filter.order", "has no effect")]
    public void BadKeysAreNamedWithTheirRemedy(string keys, string key, string remedy)
    {
        using var work = new Workspace();
        work.Run("design", work.Spec($"family = 'biquad'; sample_rate = 48000; {keys}")).Exited(2, key, remedy);
    }
}
