using FilterGen.Tests.Design;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Toolchains;

/// <summary>FIR filters and equaliser sections, in the real tools.</summary>
[Slow]
public sealed class DirectFilterTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("one tap", 16)]
    [SweepData("one negative tap", 32)]
    [InlineData("a delay", 8)]
    [SweepData("a moving average", 24)]
    [SweepData("half-band", 16)]
    [SweepData("antisymmetric, odd", 32)]
    [InlineData("antisymmetric, even", 12)]
    [SweepData("sparse", 16)]
    [SweepData("no symmetry", 24)]
    [InlineData("loud", 16)]
    public void EveryShapeOfTapsRunsBitForBit(string shape, int bits)
    {
        static IEnumerable<double> Around(int length, Func<double, double> tap) =>
            Enumerable.Range(0, length).Select(k => tap(k - ((length - 1) / 2.0)));
        IEnumerable<double> taps = shape switch
        {
            "one tap" => [0.3],
            "one negative tap" => [-1],
            "a delay" => [0, 0, 1, 0],
            "a moving average" => Around(80, _ => 1 / 80.0),
            "half-band" => Around(139, t => t == 0 ? 0.5 : double.SinPi(t / 2) / (Math.PI * t) * double.CosPi(t / 140)),
            "antisymmetric, odd" => Around(141, t => t % 2 == 0 ? 0 : 2 / (Math.PI * t)),
            "antisymmetric, even" => Around(70, t => double.SinPi(t) / (Math.PI * Math.PI * t * t)),
            "sparse" => Enumerable.Range(0, 110).Select(k => (k * k % 7) is 1 or 0 ? Math.Cos(k) / 20 : 0),
            "no symmetry" => Enumerable.Range(0, 40).Select(k => 0.1 * Math.Pow(0.9, k)),
            _ => [100.5, -250, 100.5],
        };
        _work
            .Run(
                "verify",
                _work.Spec(
                    $"family = 'imported'; sample_rate = 48000; coefficients = {Spec.List(taps)}; "
                        + $"[target.cortex-m4]; sample_bits = {bits}; [target.vhdl]; sample_bits = {bits}"
                ),
                "-o",
                _work.Out
            )
            .Succeeded();
    }

    [Theory]
    [SweepData("lowpass", 100, 1, 0, 24)]
    [SweepData("highpass", 30, 0.7, 0, 16)]
    [SweepData("bandpass", 12000, 8, 0, 16)]
    [InlineData("notch", 50, 10, 0, 16)]
    [InlineData("allpass", 1000, 0.5, 0, 16)]
    [SweepData("peak", 2500, 2, 0, 16)]
    [InlineData("lowshelf", 120, 0.7, 12, 24)]
    [SweepData("highshelf", 20000, 1, -18, 32)]
    public void EveryEqualiserSectionRunsBitForBit(string kind, double hertz, double q, double boost, int bits) =>
        _work
            .Run(
                "verify",
                _work.Spec(
                    $"{BiquadTests.Keys(kind, hertz, q, boost)}; [target.cortex-m4]; sample_bits = {bits}; "
                        + $"[target.vhdl]; sample_bits = {bits}"
                ),
                "-o",
                _work.Out
            )
            .Succeeded();

    [Fact]
    public void ALongFilterIsALoop()
    {
        _work
            .Run(
                "verify",
                _work.Spec(
                    "family = 'kaiser'; sample_rate = 48000; taps = 2001; passband = 1000; stopband = 1100; "
                        + "[target.cortex-m4]"
                ),
                "-o",
                _work.Out
            )
            .Succeeded();
        _work.Run("build", _work["spec.toml"], "--target", "vhdl", "-o", _work.Out).Succeeded();
        Assert.All(["out/cortex-m4/spec.c", "out/vhdl/spec.vhd"], file =>
            Assert.InRange(File.ReadAllLines(_work[file]).Length, 50, 300)
        );
    }

    [Theory]
    [InlineData("word")]
    [InlineData("taps")]
    [InlineData("sum")]
    public void ANameThatTheVhdlUsesInsideStillCompiles(string name) =>
        _work
            .Run(
                "verify",
                _work.Spec("family = 'imported'; sample_rate = 1; coefficients = [0.3, -0.2]; [target.vhdl]"),
                "--set",
                $"name={name}",
                "-o",
                _work.Out
            )
            .Succeeded();
}
