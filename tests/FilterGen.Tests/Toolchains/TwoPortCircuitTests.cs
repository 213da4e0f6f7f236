using System.Numerics;
using FilterGen.IO.ToolOutput;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Toolchains;

/// <summary>
/// Lines and fractional sections in ngspice. Where a test writes its own bench, only the subcircuit is FilterGen's.
/// </summary>
[Slow]
public sealed class TwoPortCircuitTests : IDisposable
{
    private const string Leaky =
        Spec.TwistedPair + "; conductance = 1e-6; length = 100; source = 50; load = 200; fit = [1e3, 2e6]";
    private const string Tee = Spec.Section + "; section = 'tee'; alpha = 0.8; load = 316";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(0.9)]
    [InlineData(0.8)]
    [InlineData(0.7)]
    public void ThePapersCasesAreWithinATenthOfADecibelAndADegreeOverThreeDecades(double alpha) =>
        Assert.All(
            new SectionFormulas[]
            {
                new("lowpass", "half", 1e-5, alpha, null),
                new("lowpass", "tee", 5e-6, alpha, 447.2136),
                new("highpass", "half", 1e-5, alpha, null),
                new("highpass", "tee", 5e-6, alpha, 447.2136),
            },
            formulas =>
            {
                Build(formulas.Keys + "; fit = [5, 5000]");
                List<(double Hertz, Complex Volts)> sweep = Simulate(
                    "V1 in 0 dc 0 ac 1",
                    "X1 in out 0 spec",
                    formulas.LoadOhms is { } ohms ? Invariant($"R1 out 0 {ohms}") : "",
                    ".options noopac",
                    ".ac dec 333 5 5000"
                );
                Assert.InRange(sweep.Count, 999, 1001);
                Assert.All(sweep, point => Closeness.OfGain(formulas.Transfer(point.Hertz), point.Volts, 0.1));
                Assert.All(_work.Report["targets"]["ngspice"]["elements"].AsArray(), part =>
                    Assert.True((double)part["value"] > 0)
                );
            }
        );

    /// <summary>
    /// A step's own fronts have no order of convergence, so both sides see it through the same smooth rise: ngspice as
    /// its source, and the model as the convolution of its step response with that rise's differences.
    /// </summary>
    [Theory]
    [InlineData("backward", 1)]
    [InlineData("bdf2", 2)]
    [InlineData("bilinear", 2)]
    public void ALoadedLinesStepResponseConvergesToLtraAtTheOrderOfItsRule(string rule, int order)
    {
        const string Keys = Spec.TwistedPair + "; length = 50; source = 30; load = 400";
        const double Rise = 4e-7,
            End = 1.6e-6;
        static double Source(double seconds) =>
            Math.Clamp(seconds / Rise, 0, 1) is var u ? u - (Math.Sin(Math.Tau * u) / Math.Tau) : 0;
        Build(Keys);
        List<(double Seconds, Complex Volts)> wave = Simulate(
            Invariant($"B1 source 0 v = time < {Rise} ? time / {Rise} - sin(2 * pi * time / {Rise}) / (2 * pi) : 1"),
            "R1 source in 30",
            "X1 in out 0 spec",
            "R2 out 0 400",
            Invariant($".tran 5e-10 {End} 0 5e-10")
        );
        var ltra = MathNet.Numerics.Interpolate.Linear(
            wave.Select(point => point.Seconds),
            wave.Select(point => point.Volts.Real)
        );

        double Error(double rate)
        {
            double[] step =
            [
                .. _work
                    .Run(
                        "response",
                        _work.Spec(Invariant($"{Keys}; sample_rate = {rate}; discretization = '{rule}'")),
                        "--step",
                        Invariant($"{(int)(End * rate)}")
                    )
                    .Rows.Select(row => row[1]),
            ];
            return Closeness
                .Convolved(step, [.. step.Select((_, n) => Source(n / rate) - Source((n - 1) / rate))])
                .Select((volts, n) => Math.Abs(volts - ltra.Interpolate(n / rate)))
                .Max();
        }

        double[] errors =
        [
            .. Enumerable.Range(0, 3).Select(doublings => Error((order == 1 ? 1.6e9 : 3e8) * (1 << doublings))),
        ];
        Assert.All(errors.Zip(errors.Skip(1)), pair =>
            Assert.InRange(Math.Log2(pair.First / pair.Second), order - 0.1, order + 0.1)
        );
        Assert.InRange(errors[^1], 0, 2e-3);
    }

    [Fact]
    public void ALeakyLineIsALadderThatFollowsTheTelegraphersEquations()
    {
        Build(Leaky);
        Assert.Equal("cells", (string)_work.Report["targets"]["ngspice"]["topology"]);
        Assert.All(Simulate("V1 in 0 dc 0 ac 1", "X1 in out 0 spec", "R1 out 0 100", ".ac lin 200 1e3 2e6"), point =>
        {
            Complex series = new(17, Math.Tau * point.At * 525e-7),
                shunt = new(1e-4, Math.Tau * point.At * 52e-10),
                g = Complex.Sqrt(series * shunt);
            Closeness.OfGain(1 / (Complex.Cosh(g) + (series * Complex.Sinh(g) / g / 100)), point.Value, 0.1);
        });
    }

    [Theory]
    [InlineData(Spec.TwistedPair + "; length = 100; source = 'matched'; load = 'matched'")]
    [InlineData(Spec.TwistedPair + "; length = 100; load = 'short'; quantity = 'input-impedance'")]
    [SweepData(Spec.TwistedPair + "; length = 100; conductance = 1e-6; load = 1000; fit = [1e3, 1e7]")]
    [InlineData(
        "family = 'line'; resistance = 1e5; inductance = 4e-7; capacitance = 2e-10; length = 0.01; source = 100"
    )] // slower than LTRA can run
    [SweepData("family = 'line'; resistance = 1e6; inductance = 4e-7; capacitance = 2e-10; length = 0.02")]
    [SweepData("family = 'line'; resistance = 1000; inductance = 0; capacitance = 1e-10; length = 10")]
    [InlineData(Spec.Section + "; band = 'highpass'; section = 'pi'; alpha = 0.5; load = 'image'; tolerance = 0.01")]
    [SweepData(Spec.Section + "; alpha = 0.9; quantity = 'image-transfer'; fit = [0.01, 1e5]")]
    public void OtherEndsAndQuantitiesPassInAcAndTransient(string keys) =>
        _work.Run("verify", _work.Spec(keys + "; [target.ngspice]"), "-o", _work.Out).Succeeded();

    [Fact]
    public void CellsRunForLongerThanLtraCan()
    {
        _work
            .Run(
                "build",
                _work.Spec(
                    Spec.TwistedPair
                        + "; length = 300; fit = [0, 2e4]; load = 100; [target.ngspice]; topology = 'cells'"
                ),
                "-o",
                _work.Out
            )
            .Succeeded();
        Assert.Equal(
            100 / 151.0,
            Simulate("V1 in 0 pwl(0 0 1e-4 1)", "X1 in out 0 spec", "R1 out 0 100", ".tran 1e-5 1e-2")[^1].Value.Real,
            1e-4
        );
    }

    [Theory]
    [InlineData(Tee, "\nC2_2 ", "\n* C2_2 ", "ngspice")]
    [InlineData(Tee, "L3 middle out", "L3 in out", "ngspice-step")]
    [InlineData(Tee + "; quantity = 'image-impedance'", "\nC2_2 ", "\n* C2_2 ", "ngspice")]
    [InlineData(Leaky, "\nR2 ", "\n* R2 ", "ngspice")]
    [InlineData(Spec.TwistedPair + "; length = 100; load = 100", "len=1e+02", "len=1.001e+02", "ngspice")]
    [InlineData(Spec.TwistedPair + "; length = 100; load = 100", "r=1.7e-01", "r=3e-01", "ngspice-step")]
    public void AnEditedSubcircuitFailsInNgspice(string keys, string before, string after, string check)
    {
        Build(keys);
        _work.Edit("out/ngspice/spec.lib", before, after);
        _work.Run("verify", _work["spec.toml"], "-o", _work.Out, "--existing").Exited(1);
        Assert.Contains("from the built-in simulator", (string)_work.Check("ngspice", check)["detail"]);
        Assert.Equal("failed", (string)_work.Check("ngspice", check)["status"]);
    }

    [Theory]
    [InlineData(Spec.TwistedPair + "; length = 10; kind = 'elliptic'", "no passive circuit")]
    [InlineData(
        Spec.TwistedPair + "; length = 100; conductance = 1e-6; fit = [1e3, 1e9]",
        "no ladder of up to 10000 cells"
    )]
    [InlineData(Tee + "; fit = [0, 100]", "Start the band above that")]
    public void WhatHasNoCircuitSaysWhy(string keys, string message) =>
        _work.Run("build", _work.Spec(keys + "; [target.ngspice]"), "-o", _work.Out).Exited(1, message);

    private void Build(string keys) =>
        _work.Run("build", _work.Spec(keys + "; [target.ngspice]"), "-o", _work.Out).Succeeded();

    private List<(double At, Complex Value)> Simulate(params string[] lines)
    {
        _work.Write("own.cir", string.Join('\n', ["* bench", ".include out/ngspice/spec.lib", .. lines, ".end", ""]));
        Outside.Run(_work[""], "ngspice", "-n", "-b", "-r", "own.raw", "own.cir");
        List<(double At, Complex Value)> points = SpiceRaw.Read(File.ReadAllBytes(_work["own.raw"]), "v(out)");
        Assert.NotEmpty(points);
        return points;
    }
}
