using System.Numerics;
using CsCheck;
using FilterGen.Design.Fractional;
using FilterGen.Tests.Support;
using MathNet.Numerics.Distributions;
using static FilterGen.Tests.Support.Generators;

namespace FilterGen.Tests.Design;

public sealed class LineTests : IDisposable
{
    private const double Rate = 20e6;

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    /// <summary>
    /// At 20 MHz a metre is 0.1045 samples, so x is 52, 63 and 125 here. Each has time for an echo to return.
    /// </summary>
    [Fact, Slow]
    public void LongLoadedLinesAgreeWithThePapersRecurrences() =>
        Agree(
            new(500, "transfer", "backward", 50, 1000, Count: 260),
            new(500, "input-impedance", "backward", 0, "open", Count: 200),
            new(600, "transfer", "bdf2", 0, "open", Count: 260),
            new(600, "current", "wave", 20, 0, Count: 260),
            new(1200, "transfer", "bilinear", "matched", 30, Count: 200)
        );

    [Fact, Slow]
    public void EveryQuantityKindRuleAndEndAgreesWithThem() =>
        Agree([
            .. Gen.Select(
                    Logarithmic(1, 300),
                    Gen.OneOf<object>(0, 50, "matched"),
                    Gen.OneOf<object>(30, 1000, "open", "matched"),
                    Gen.OneOf("backward", "bdf2", "bilinear")
                )
                .Draw(36)
                .Select(
                    (drawn, i) =>
                        new Request(
                            drawn.Item1,
                            Line.AllQuantities[i % 9].Key,
                            drawn.Item4,
                            drawn.Item2,
                            drawn.Item3,
                            Count: 40,
                            i % 2 == 0 ? "hyperbolic" : "elliptic"
                        )
                ),
        ]);

    /// <summary>Where R/L = G/C, exp(-x (a - z)) has Poisson's weights; its first underflows past x = 745.</summary>
    [Theory]
    [InlineData(900)]
    [InlineData(5000)]
    [InlineData(40_000)]
    public void ALineThousandsOfSamplesLongHasPoissonsWeights(int x)
    {
        const double Source = -0.6,
            Load = 0.5,
            Nepers = 0.25;
        string keys =
            Invariant($"family = 'line'; inductance = 1; capacitance = 1; resistance = {Nepers / x}; ")
            + Invariant($"conductance = {Nepers / x}; length = {x}; sample_rate = 1; source = 0.25; load = 3");
        double[] expected = new double[4 * x];
        foreach (int transits in new[] { 1, 3, 5 })
        {
            // By ratios from the mode, since the logarithms in the usual formula cost a long line its ninth digit.
            int mean = transits * x,
                reach = (int)(12 * Math.Sqrt(mean));
            double[] shape = new double[(2 * reach) + 1];
            shape[0] = 1;
            for (int k = 1; k < shape.Length; k++)
            {
                shape[k] = shape[k - 1] * mean / (mean - reach + k);
            }

            double size =
                (1 - Source)
                / 2
                * (1 + Load)
                * Math.Pow(Source * Load, transits / 2)
                * Math.Exp(-transits * Nepers)
                / shape.Sum();
            for (int k = 0; k < shape.Length && mean - reach + k < expected.Length; k++)
            {
                expected[mean - reach + k] += size * shape[k];
            }
        }

        Assert.Equal(1.2 * Math.Exp(-Nepers) * Poisson.PMF(x, x), expected[x], 1e-9);
        Closeness.OfWeights(expected, Weights(keys, expected.Length));
    }

    [Fact]
    public void TheChainDeterminantIsOne() =>
        Gen.Select(
                Logarithmic(0.5, 10),
                Logarithmic(1e-7, 1e-3),
                Gen.OneOf("hyperbolic", "elliptic"),
                Gen.OneOf("backward", "bdf2")
            )
            .Holds(12, drawn =>
            {
                double[] Entry(string name) =>
                    Weights(
                        Invariant($"{Spec.TwistedPair}; sample_rate = {Rate}; length = {drawn.Item1}; ")
                            + Invariant($"conductance = {drawn.Item2}; kind = '{drawn.Item3}'; ")
                            + Invariant($"discretization = '{drawn.Item4}'; quantity = '{name}'"),
                        60
                    );
                Closeness.OfWeights(
                    [1, .. new double[59]],
                    Closeness
                        .Convolved(Entry("a11"), Entry("a22"))
                        .Zip(Closeness.Convolved(Entry("a12"), Entry("a21")), (a, b) => a - b)
                );
            });

    [Theory]
    [InlineData("hyperbolic")]
    [InlineData("elliptic")]
    public void AShortShortedLineIsItsSeriesImpedance(string kind) =>
        Closeness.OfGain(
            new(0.0017, Math.Tau * 1e5 * 5.25e-9),
            Response(
                $"{Spec.TwistedPair}; length = 0.01; kind = '{kind}'; load = 'short'; quantity = 'input-impedance'",
                "--at",
                "1e5"
            )[0]
                .Gain(),
            1e-6
        );

    [Fact]
    public void TheAnalogResponseIsTheTelegraphersAndTheDigitalOneItsBackwardDifference()
    {
        static Complex Transfer(Complex s)
        {
            Complex series = 0.17 + (s * 525e-9),
                shunt = 1e-6 + (s * 52e-12),
                g = 300 * Complex.Sqrt(series) * Complex.Sqrt(shunt),
                surge = Complex.Sqrt(series / shunt);
            return 1 / ((Complex.Cosh(g) * (1 + (50 / 200.0))) + (Complex.Sinh(g) * ((surge / 200) + (50 / surge))));
        }

        const string Keys =
                Spec.TwistedPair + "; conductance = 1e-6; length = 300; source = 50; load = 200; sample_rate = 20e6",
            At = "0,1e3,1e5,3e6,1e7";
        Assert.All(Response(Keys, "--at", At), row =>
            Closeness.OfGain(Transfer(Rate * (1 - Complex.Exp(new(0, -Math.Tau * row[0] / Rate)))), row.Gain(), 1e-9)
        );
        Assert.All(Response(Keys, "--at", At, "--analog"), row =>
        {
            Closeness.OfGain(Transfer(new(0, Math.Tau * row[0])), row.Gain(), 1e-9);
            Assert.Equal(
                -(Transfer(new(0, Math.Tau * (row[0] + 1))) / Transfer(new(0, Math.Tau * (row[0] - 1)))).Phase
                    / (2 * Math.Tau),
                row[3],
                1e-12
            );
        });
    }

    [Fact]
    public void ATrueLosslessLineStepsAsItsLatticeDiagramSays() =>
        Assert.All(
            Response(
                "family = 'line'; inductance = 1; capacitance = 1; length = 1; source = 0.25; load = 3",
                "--step",
                "37"
            ),
            row =>
                Assert.Equal(
                    Enumerable.Range(0, (int)((row[0] + 1) / 2)).Sum(echo => 1.2 * Math.Pow(-0.3, echo)),
                    row[1],
                    1e-8
                )
        );

    [Fact]
    public void TheWaveRuleMakesALosslessMatchedLineAPlainDelay() =>
        Assert.Equal(
            [0, 0, 0, 0, 0, 0.5, 0, 0],
            Weights(
                "family = 'line'; inductance = 1; capacitance = 1; length = 5; sample_rate = 1; source = 1; "
                    + "load = 'matched'; discretization = 'wave'",
                8
            )
        );

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public void UnderTheBilinearTransformALosslessLineKeepsItsGainUpToHalfTheSampleRate(double length) =>
        Assert.All(
            Response(
                Invariant($"family = 'line'; inductance = 2.5e-7; capacitance = 1e-10; length = {length}; ")
                    + "source = 50; load = 50; sample_rate = 1e8; discretization = 'bilinear'",
                "--at",
                "1e7,49999999,5e7"
            ),
            row => Assert.Equal(20 * Math.Log10(0.5), row[1], 1e-3)
        );

    [Theory]
    [InlineData(Spec.Section + "; alpha = 1; load = 300; quantity = 'input-impedance'", 1e5)]
    [InlineData(Spec.Section + "; alpha = 1; load = 300; section = 'pi'; quantity = 'input-impedance'", 1e5)]
    [InlineData(
        Spec.Section + "; alpha = 0.9; load = 300; section = 'pi'; quantity = 'input-impedance'",
        double.PositiveInfinity
    )]
    [InlineData(Spec.Section + "; alpha = 0.9; load = 300", 0)]
    [InlineData(
        "family = 'line'; resistance = 1e3; inductance = 0; capacitance = 1e-10; length = 10; "
            + "quantity = 'surge-impedance'",
        double.PositiveInfinity
    )]
    [InlineData(
        "family = 'line'; resistance = 4; inductance = 1; capacitance = 1; length = 1; quantity = 'surge-impedance'",
        2
    )]
    public void AnAnalogImpulseResponseStartsAtItsLimit(string keys, double first) =>
        Assert.Equal(first, Response(keys, "--impulse", "1")[0][1], double.IsFinite(first) ? 1e-5 * first : 0);

    [Fact]
    public void TheChainMatrixHasNoAnalogResponseInTime() =>
        _work
            .Run(
                "response",
                _work.Spec(
                    "family = 'line'; resistance = 1e3; inductance = 0; capacitance = 1e-10; length = 10; "
                        + "quantity = 'a12'"
                ),
                "--step",
                "4"
            )
            .Exited(1, "no causal time response");

    [Theory]
    [InlineData(Spec.TwistedPair + "; length = 10")]
    [InlineData(Spec.TwistedPair + "; length = 10; sample_rate = 1e8")]
    [InlineData(Spec.Section + "; alpha = 0.8")]
    [InlineData(Spec.HalfDerivative)]
    public void AFilterWithNoTargetIsStillReported(string keys)
    {
        _work.Run("build", _work.Spec(keys), "-o", _work.Out).Succeeded();
        Assert.Contains("<svg", File.ReadAllText(_work["out/report.html"]));
    }

    [Fact]
    public void TheReportedModelErrorIsTheGapBetweenTheTwoResponses()
    {
        const string Keys =
            Spec.TwistedPair + "; length = 100; source = 100; load = 100; sample_rate = 20e6; fit = [1e3, 1e6]";
        double gap = Math.Abs(Response(Keys, "--at", "1e6")[0][1] - Response(Keys, "--at", "1e6", "--analog")[0][1]);
        Assert.InRange(gap, 1, 10);
        Assert.Equal(
            gap,
            (double)_work.Run("design", _work.Spec(Keys), "--json").Json["digital"]["model_error"]["error_db"],
            1e-9
        );
    }

    private static double[] Weights(string keys, int count) =>
        ((SampledResponse)Spec.Parse(keys).Filter.Design()).Series.Weights(count);

    private double[][] Response(string keys, params string[] flags) =>
        _work.Run(["response", _work.Spec(keys), .. flags]).Rows;

    private void Agree(params Request[] requests) =>
        Assert.All(requests.Zip(Outside.Recurrences("line", requests)), pair =>
            Closeness.OfWeights(
                pair.Second,
                Response(pair.First.Keys, "--impulse", Invariant($"{pair.First.Count}")).Select(row => row[1]),
                of: pair.First.Keys
            )
        );

    private sealed record Request(
        double Length,
        string Quantity,
        string Rule,
        object Source,
        object Load,
        int Count,
        string Kind = "hyperbolic"
    )
    {
        public double[] PerMetre { get; } = [0.17, 525e-9, 1e-6, 52e-12];

        public double Rate { get; } = LineTests.Rate;

        public string Keys =>
            Invariant($"{Spec.TwistedPair}; conductance = 1e-6; length = {Length}; sample_rate = {Rate}; ")
            + Invariant($"kind = '{Kind}'; quantity = '{Quantity}'; discretization = '{Rule}'; ")
            + Invariant($"source = '{Source}'; load = '{Load}'");
    }
}
