using System.Numerics;
using FilterGen.BackEnds.Digital.Checks;
using FilterGen.Design.Digital;
using FilterGen.Design.Rational;
using FilterGen.Tests.Support;
using FilterGen.Verification;

namespace FilterGen.Tests.Design;

public class AnalogFitTests
{
    private static readonly double[] Rates = [8000, 16000, 44100, 48000, 96000, 192000];

    public static TheoryData<string> Shapes => [.. Hard.Keys];

    private static Dictionary<string, AnalogFormula> Hard { get; } =
        new()
        {
            ["repeated poles"] = new([], [.. Enumerable.Repeat<double[]>([3000], 8)], 0),
            ["repeated notches"] = new(
                [
                    [0, 5000],
                    [0, 5000],
                ],
                [
                    [-500, 5000],
                    [-500, 5000],
                ],
                0
            ),
            ["a Q of 100,000"] = new(
                [
                    [0],
                ],
                [
                    [-0.05, 10000],
                ],
                10000
            ),
            ["a resonance at the band's end"] = new(
                [],
                [
                    [-20, 21600],
                ],
                0
            ),
            ["a resonance above the band"] = new(
                [],
                [
                    [-20, 23500],
                ],
                0
            ),
            ["a resonance that would alias"] = new(
                [],
                [
                    [-20, 40000],
                ],
                0
            ),
            ["a notch at half the rate"] = new(
                [
                    [0, 24000],
                ],
                [
                    [-8000, 12000],
                ],
                0
            ),
            ["a notch that would alias"] = new(
                [
                    [0, 40000],
                ],
                [
                    [-8000, 12000],
                ],
                0
            ),
            ["only far poles"] = new(
                [],
                [
                    [1e6],
                    [1e9],
                ],
                0
            ),
            ["more zeros than poles"] = new(
                [
                    [50],
                    [2122],
                ],
                [
                    [500],
                ],
                1000
            ),
            ["a differentiator"] = new(
                [
                    [0],
                ],
                [],
                1000
            ),
            ["0 dB above half the rate"] = new(
                [
                    [0],
                    [0],
                ],
                [
                    [100],
                    [9000],
                ],
                50000
            ),
            ["roots that cancel"] = new(
                [
                    [4000],
                ],
                [
                    [4000],
                ],
                0
            ),
            ["zeros on the right"] = new(
                [
                    [-300],
                    [200, 4000],
                ],
                [
                    [100],
                    [-900, 3000],
                ],
                0
            ),
            ["a far zero on the right"] = new(
                [
                    [-1e5],
                ],
                [
                    [100],
                ],
                0
            ),
            ["a very slow pole"] = new(
                [
                    [0],
                ],
                [
                    [0.01],
                    [15000],
                ],
                1000
            ),
        };

    [Theory]
    [SweepIndices(400)]
    public void ASeededFilterIsFollowed(int seed)
    {
        var random = new Random(seed);
        double rate = Rates[seed % Rates.Length];
        double toleranceDb = seed % 5 == 0 ? 0.01 : 0.1;
        AnalogFormula formula = Seeded(random, rate);
        IReadOnlyList<SecondOrderSection> sections = AssertFollowed(formula, rate, toleranceDb);

        int order = Math.Max(formula.Zeros.Sum(root => root.Length), formula.Poles.Sum(root => root.Length));
        Assert.InRange(sections.Count, 1, ((order + 1) / 2) + 2);
        Assert.All(sections, section =>
        {
            Assert.True(Math.Abs(section.A2) < 1 && Math.Abs(section.A1) < 1 + section.A2, "unstable");
            double slack = 1e-12 * section.B0;
            Assert.True(Math.Abs(section.B2) <= section.B0 + slack, "not minimum phase");
            Assert.True(Math.Abs(section.B1) <= section.B0 + section.B2 + slack, "not minimum phase");
        });
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void AHardShapeIsFollowedWithTheAnalogSign(string shape)
    {
        AnalogFormula formula = Hard[shape];
        IReadOnlyList<SecondOrderSection> sections = AssertFollowed(formula, 48000, 0.1);
        Assert.Equal(0, (AnalogFormula.GainOf(sections, 10.0 / 48000) / formula.Gain(10)).Phase, 0.02);
    }

    [Fact]
    public void AnAllPassStaysOneAndKeepsItsPhase()
    {
        AnalogFormula formula = new(
            [
                [-200],
                [300, 1000],
            ],
            [
                [200],
                [-300, 1000],
            ],
            0
        );
        IReadOnlyList<SecondOrderSection> sections = AssertFollowed(formula, 48000, 1e-5);
        Assert.Equal(2, sections.Count);
        Assert.All([0, 200, 1000, 3000], hertz =>
            Assert.Equal(0, (AnalogFormula.GainOf(sections, hertz / 48000.0) / formula.Gain(hertz)).Phase, 0.01)
        );
    }

    [Fact]
    public void ANotchAndTheZerosAtDcStayExactlyWhereTheyAre()
    {
        AnalogFormula formula = new(
            [
                [0],
                [0],
                [0, 15000],
            ],
            [
                [-20, 20],
                [-3000, 15000],
            ],
            1000
        );
        Filter filter = Digital(formula, 48000);
        Assert.Equal(double.NegativeInfinity, filter.Response(0).MagnitudeDb);
        Assert.Equal(formula.Db(0.001), filter.Response(0.001).MagnitudeDb, 0.1);
        Assert.InRange(filter.Response(15000).MagnitudeDb, double.NegativeInfinity, -250);
    }

    /// <summary>The transform has at f the analog response at (fs / pi) tan(pi f / fs).</summary>
    [Theory]
    [InlineData(-300)]
    [InlineData(-48000 / Math.PI)]
    [InlineData(-40000)]
    public void TheBilinearTransformWarpsTheAnalogResponse(double zeroHz)
    {
        AnalogFormula formula = new(
            [
                [zeroHz],
                [0, 30000],
            ],
            [
                [100],
                [-4000, 9000],
                [70000],
            ],
            0
        );
        Filter filter = Digital(formula, 48000, "; discretization = 'bilinear'");
        IReadOnlyList<SecondOrderSection> sections = filter.DesignDigital().Sections;
        Assert.All([0, 0.01, 0.2, 0.45], cycles =>
        {
            Complex expected = formula.Gain(48000 / Math.PI * double.TanPi(cycles));
            Assert.Equal(0, ((AnalogFormula.GainOf(sections, cycles) / expected) - 1).Magnitude, 1e-9);
        });
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(0.15, false)]
    [InlineData(-0.15, false)]
    public void TheCheckOfABuiltFilterFailsOnAGainThatIsOff(double faultDb, bool passes)
    {
        var design = (DiscretizedDesign)Spec.Parse("family = 'riaa'; sample_rate = 48000").Filter.Digital;
        DigitalFilter faulty = design.Coefficients.Scaled(Math.Pow(10, faultDb / 20));
        Assert.Equal(passes, AnalogGainCheck.Run(design, faulty).Status == CheckStatus.Passed);
    }

    [Fact]
    public void TheCheckOfABuiltFilterFailsOnALeakAtDc()
    {
        var design = (DiscretizedDesign)Spec.Parse("family = 'c-weighting'; sample_rate = 48000").Filter.Digital;
        Section leak = new(1, -0.99999, 0, -0.999999999, 0);
        var cascade = (Cascade)design.Coefficients;
        Cascade faulty = cascade with { Sections = [.. cascade.Sections, leak] };
        Assert.Equal(CheckStatus.Failed, AnalogGainCheck.Run(design, faulty).Status);
    }

    [Theory, Slow]
    [SweepIndices(30)]
    public void ASeededFilterIsStillFollowedAsBuilt(int seed)
    {
        double rate = Rates[seed % Rates.Length];
        AnalogFormula formula = Seeded(new Random(1000 + seed), rate);
        double[] grid = [.. Grid(formula, rate)];
        double gainDb = -Math.Min(Math.Ceiling(grid.Max(formula.Db)), 120);
        RealisedFilter built = Digital(formula, rate, Invariant($"; gain = {gainDb}")).Realise("cortex-m4");
        Assert.All(grid.Where(hertz => formula.Db(hertz) > -60), hertz =>
            Assert.Equal(formula.Db(hertz) + gainDb, built.Response(hertz).MagnitudeDb, 0.1)
        );
    }

    private static Filter Digital(AnalogFormula formula, double rate, string more = "") =>
        Filter.Parse(Spec.Toml(Invariant($"{formula.Keys}; sample_rate = {rate}{more}")));

    /// <summary>Even and logarithmic points up to 0.45 of the rate, and more around each pair.</summary>
    private static IEnumerable<double> Grid(AnalogFormula formula, double rate)
    {
        IEnumerable<double> even = Enumerable.Range(1, 300).Select(i => 0.45 * rate * i / 300);
        IEnumerable<double> low = Enumerable.Range(0, 100).Select(i => 0.45 * rate * Math.Pow(10, -i / 25.0));
        IEnumerable<double> sharp =
            from pair in formula.Zeros.Concat(formula.Poles).Where(root => root.Length == 2)
            from step in Enumerable.Range(-4, 8)
            select pair[1] + ((step + 0.5) * Math.Max(Math.Abs(pair[0]), 1e-6 * rate));
        return even.Concat(low).Concat(sharp).Where(hertz => hertz > 0 && hertz <= 0.45 * rate);
    }

    private static IReadOnlyList<SecondOrderSection> AssertFollowed(AnalogFormula formula, double rate, double limitDb)
    {
        IReadOnlyList<SecondOrderSection> sections = Digital(formula, rate, Invariant($"; tolerance = {limitDb}"))
            .DesignDigital()
            .Sections;
        double Db(double hertz) => 20 * Math.Log10(AnalogFormula.GainOf(sections, hertz / rate).Magnitude);

        // A part of the tolerance must be left for rounding.
        Assert.InRange(Grid(formula, rate).Max(hertz => Math.Abs(Db(hertz) - formula.Db(hertz))), 0, 0.75 * limitDb);
        if (formula.UnityHz <= 0.45 * rate)
        {
            Assert.Equal(0, Db(formula.UnityHz), 1e-6);
        }

        double[] top =
        [
            .. Enumerable.Range(0, 201).Select(i => rate * (0.45 + (i / 4000.0))),
            .. formula.Poles.Select(pole => pole[^1]).Where(hertz => hertz > 0.45 * rate && hertz < rate / 2),
        ];
        Assert.InRange(top.Max(Db), double.NegativeInfinity, top.Max(formula.Db) + 1.2);
        return sections;
    }

    /// <summary>Real roots, resonances, notches and zeros at DC, from far under the band to twice the rate.</summary>
    private static AnalogFormula Seeded(Random random, double rate)
    {
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        double Hertz() => rate * (random.Next(2) == 0 ? Math.Pow(10, Between(-3, 0.3)) : Between(0.2, 0.7));
        double[] Resonance()
        {
            double hertz = Hertz();
            double damping = 1 / (2 * Math.Pow(10, Between(-0.3, 2)));
            return [-hertz * damping, hertz * Math.Sqrt(1 - (damping * damping))];
        }

        double[] Pole() => random.Next(5) < 2 ? [Hertz()] : Resonance();
        double[] Zero() =>
            random.Next(5) switch
            {
                0 => [0],
                1 => [0, Hertz()],
                _ => Pole(),
            };

        double[][] poles = [.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => Pole())];
        double[][] zeros = [.. Enumerable.Range(0, random.Next(poles.Length + 1)).Select(_ => Zero())];
        return new(zeros, poles, rate * Between(0.002, 0.1));
    }
}
