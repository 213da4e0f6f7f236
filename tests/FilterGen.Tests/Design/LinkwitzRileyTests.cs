using System.Numerics;
using System.Text.Json.Nodes;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Design;

public sealed class LinkwitzRileyTests : IDisposable
{
    private const string Family = "family = 'linkwitz-riley'; ";

    private readonly Workspace _work = new();

    public static TheoryData<int, string> OrdersAndRates =>
        new()
        {
            { 2, "" },
            { 4, "" },
            { 6, "; sample_rate = 44100" },
            { 8, "; sample_rate = 48000" },
            { 100, "; sample_rate = 48000" },
        };

    public void Dispose() => _work.Dispose();

    [Theory]
    [MemberData(nameof(OrdersAndRates))]
    public void ItIsTheButterworthFilterOfHalfTheOrderSquared(int order, string rate) =>
        Assert.All(["lowpass", "highpass", "bandpass", "bandstop"], band =>
        {
            Filter twice = Way("linkwitz-riley", order, band, rate);
            Filter once = Way("butterworth", order / 2, band, rate);
            Assert.All([300, 1000, 1900, 2500, 9000], hertz =>
                Assert.Equal(0, ((Gain(twice, hertz) / Complex.Pow(Gain(once, hertz), 2)) - 1).Magnitude, 1e-9)
            );
            Assert.Equal(0.5, Gain(twice, 1000).Magnitude, 1e-9);
        });

    [Theory]
    [MemberData(nameof(OrdersAndRates))]
    public void TheTwoWaysSumFlatWithOneInvertedAtEveryOtherEvenOrder(int order, string rate) =>
        Assert.All([("lowpass", "highpass"), ("bandpass", "bandstop")], bands =>
        {
            Filter first = Way("linkwitz-riley", order, bands.Item1, rate);
            Filter second = Way("linkwitz-riley", order, bands.Item2, rate);
            int polarity = order % 4 == 0 ? 1 : -1;
            Assert.All([20, 700, 1000, 1500, 3000, 20000], hertz =>
                Assert.Equal(1, (Gain(first, hertz) + (polarity * Gain(second, hertz))).Magnitude, 1e-9)
            );
        });

    /// <summary>The sum is an all-pass, so its impulse response has the same gain at every frequency.</summary>
    [Fact, Slow]
    public void TheManualsCrossoverSumsFlatAsBuilt()
    {
        const int Height = 30000;
        int[] impulse = [Height, .. new int[511]];
        string[] ways = [.. PageBlocks.Of("docs/audio.md", "toml").Where(block => block.Contains("linkwitz-riley"))];
        Assert.Equal(2, ways.Length);
        int[] low = Filter.Parse(ways[0]).Simulate("cortex-m4", impulse);
        int[] high = Filter.Parse(ways[1]).Simulate("cortex-m4", impulse);

        static double Db(IEnumerable<int> samples, double hertz)
        {
            IEnumerable<Complex> terms = samples.Select(
                (sample, n) => Complex.FromPolarCoordinates(sample, -Math.Tau * hertz * n / 48000)
            );
            return 20 * Math.Log10(terms.Aggregate(Complex.Add).Magnitude / Height);
        }

        Assert.Equal(-6.02, Db(low, 2000), 0.02);
        Assert.Equal(-6.02, Db(high, 2000), 0.02);
        Assert.All(Enumerable.Range(0, 61).Select(i => 20 * Math.Pow(10, i / 20.0)), hertz =>
            Assert.Equal(0, Db(low.Zip(high, (a, b) => a + b), hertz), 0.02)
        );
    }

    /// <summary>The second-order crossover of every loudspeaker handbook: L = R / (pi f), C = 1 / (4 pi f R).</summary>
    [Fact]
    public void ALadderForALoudspeakerHasTheTextbookParts()
    {
        const string Keys = Family + "order = 2; cutoff = 2000; [target.ngspice]; source = 0; load = 8";
        string netlist = Filter.Parse("name = 'way'\n" + Spec.Toml(Keys)).Generate("ngspice")["way.lib"];
        double Part(char kind) =>
            double.Parse(
                netlist.Split('\n').Single(line => line.StartsWith(kind)).Split(' ')[3],
                System.Globalization.CultureInfo.InvariantCulture
            );

        Assert.Equal(1, Part('L') / (8 / (Math.PI * 2000)), 1e-9);
        Assert.Equal(1, Part('C') / (1 / (4 * Math.PI * 2000 * 8)), 1e-9);
    }

    [Theory, Slow]
    [InlineData("order = 4; cutoff = 2000; band = 'highpass'; [target.ngspice]; source = 0; load = 8")]
    [InlineData("order = 6; cutoff = 2000; [target.ngspice]")]
    [SweepData("order = 8; cutoff = [300, 3000]; band = 'bandpass'; [target.ngspice]; source = 50; load = 200")]
    [SweepData("order = 8; cutoff = 80; sample_rate = 48000; [target.cortex-m0]; [target.vhdl]")]
    public void ItPassesInTheRealTools(string keys) =>
        _work.Run("verify", _work.Spec(Family + keys), "-o", _work.Out).Succeeded();

    [Theory, Slow]
    [SweepIndices(30)]
    public void ALadderFollowsItsDoublePolesAtAnyOrderAndEnds(int index)
    {
        string[] ends = ["", "source = 0; load = 8", "source = 50; load = 200"];
        int order = 2 * ((index / ends.Length) + 1);
        string keys = Invariant($"{Family}order = {order}; cutoff = 2000; [target.ngspice]");
        _work.Run("build", _work.Spec($"{keys}; {ends[index % ends.Length]}"), "-o", _work.Out).Succeeded();
    }

    [Fact]
    public void TheDesignNamesBothItsCrossoverAndItsHalfPowerPoint()
    {
        string spec = _work.Spec(Family + "order = 4; cutoff = 2000");
        JsonNode analog = _work.Run("design", spec, "--json").Json["analog"];
        Assert.Equal(2000, (double)analog["crossover_hz"][0], 1e-6);
        Assert.Equal(2000 * Math.Pow(Math.Sqrt(2) - 1, 0.25), (double)analog["cutoff_hz"][0], 1e-6);
        Assert.Contains("Crossover:         2 kHz (6.0206 dB down)", _work.Run("design", spec).Output);
    }

    [Theory]
    [InlineData("order = 3; cutoff = 100", "order", "Use 2 or 4.")]
    [InlineData("cutoff = 100", "order", "this key is missing")]
    [InlineData("order = 4", "cutoff", "this key is missing")]
    [InlineData("order = 4; cutoff = 100; band = 'bandpass'", "cutoff", "two edges")]
    [InlineData("order = 4; cutoff = 500; sample_rate = 1000", "cutoff", "half the sample rate")]
    [InlineData("order = 4; cutoff = 100; ripple = 1", "ripple", "takes no mask")]
    public void BadInputIsRefusedAtItsKey(string keys, string key, string text) =>
        _work.Run("design", _work.Spec(Family + keys)).Exited(2, $"filter.{key}: ", text);

    private static Filter Way(string family, int order, string band, string rate)
    {
        string cutoff = band.StartsWith("band", StringComparison.Ordinal) ? "[1000, 3000]" : "1000";
        return Filter.Parse(
            Spec.Toml(Invariant($"family = '{family}'; order = {order}; band = '{band}'; cutoff = {cutoff}{rate}"))
        );
    }

    private static Complex Gain(Filter filter, double hertz) => filter.Response(hertz).Gain;
}
