using System.Numerics;
using System.Text.Json.Nodes;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Specs;

public sealed class AnalogKeyTests : IDisposable
{
    private const string Own = "family = 'analog'; ";
    private const string Mixed = Own + "zeros_hz = [-40, [0, '2 kHz']]; poles_hz = ['1k', [-300, -400], [-5, 0]]";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void NumbersAndPairsGiveTheirRootsInRadiansASecond()
    {
        AnalogRoots roots = Filter.Parse(Spec.Toml(Mixed)).DesignAnalog();
        Complex[] zeros = [40, new(0, 2000), new(0, -2000)];
        Complex[] poles = [-1000, new(-300, 400), new(-300, -400), -5, -5];
        Assert.Equal(zeros.Select(root => root * Math.Tau), roots.Zeros);
        Assert.Equal(poles.Select(root => root * Math.Tau), roots.Poles);
        Assert.Equal(Math.Log10(1000 * 250000.0 * 25 / (40 * 4e6) * Math.Tau * Math.Tau), roots.Log10Gain, 1e-12);
    }

    [Fact]
    public void TheAnalogResponseHasTheFormulasGainPhaseAndDelay()
    {
        AnalogFormula formula = new(
            [
                [-40],
                [-100, 900],
                [0],
            ],
            [
                [1000],
                [-300, 400],
                [7],
            ],
            500
        );
        Filter filter = Filter.Parse(Spec.Toml(formula.Keys));
        Assert.All([1, 50, 900, 1e5], hertz =>
        {
            ResponsePoint point = filter.Response(hertz);
            double step = 1e-5 * hertz;
            double turn = (formula.Gain(hertz - step) / formula.Gain(hertz + step)).Phase;
            Assert.Equal(formula.Db(hertz), point.MagnitudeDb, 1e-9);
            Assert.Equal(double.RadiansToDegrees(formula.Gain(hertz).Phase), point.PhaseDegrees, 1e-9);
            Assert.Equal(1, turn / (2 * step * Math.Tau) / point.GroupDelaySeconds, 1e-6);
        });
    }

    [Fact]
    public void TheAnalogStepResponseIsTheClosedForm() =>
        Assert.All(_work.Run("response", _work.Spec(Own + "zeros_hz = 200; poles_hz = 50"), "--step", "20").Rows, row =>
            Assert.Equal(1 - (0.75 * Math.Exp(-Math.Tau * 50 * row[0])), row[1], 1e-7)
        );

    [Theory]
    [InlineData("zeros_hz = [10]; poles_hz = [100, 200]", 0)]
    [InlineData("zeros_hz = [0, 5]; poles_hz = [100, 200]", 1e12)]
    public void WithoutUnityAtTheGainIsOneAtDcOrElseFarUp(string roots, double hertz) =>
        Assert.Equal(0, Filter.Parse(Spec.Toml(Own + roots)).Response(hertz).MagnitudeDb, 1e-9);

    [Fact]
    public void TheJsonHoldsBothDesigns()
    {
        string spec = _work.Spec(Own + "zeros_hz = 0; poles_hz = [50, 200]; unity_at = 100; sample_rate = 8000");
        JsonNode json = _work.Run("design", spec, "--json").Json;
        Assert.Equal(Math.Tau, (double)json["analog"]["scale"]);
        Assert.Equal([-50, -200], json["analog"]["poles"].AsArray().Select(pole => (double)pole[0]));
        Assert.Equal(250, (double)json["analog"]["gain"], 1e-9);
        Assert.Equal("fit", (string)json["digital"]["discretization"]);
        Assert.Equal(3600, (double)json["digital"]["fit"]["band_hz"][1]);
    }

    [Theory]
    [InlineData("", 0.1)]
    [InlineData("; [target.cortex-m4]; tolerance = 0.02; [target.vhdl]", 0.02)]
    [InlineData("; tolerance = 0.5; [target.cortex-m4]; tolerance = 0.02", 0.5)]
    public void TheTightestTargetGivesTheToleranceWhereTheFilterHasNone(string more, double toleranceDb)
    {
        JsonNode json = _work.Run("design", _work.Spec("family = 'riaa'; sample_rate = 48000" + more), "--json").Json;
        Assert.Equal(toleranceDb, (double)json["digital"]["fit"]["tolerance_db"]);
    }

    [Theory]
    [InlineData(Own + "poles_hz = [-100]", "poles_hz", "unstable. A number f is a pole at s = -2 pi f, so write 100.")]
    [InlineData(Own + "poles_hz = [[5, 100]]", "poles_hz", "so write [-5, 100].")]
    [InlineData(Own + "poles_hz = [[0, 100]]", "poles_hz", "Damp it, like [-0.5, 100]")]
    [InlineData(Own + "poles_hz = [[-1e-5, 100]]", "poles_hz", "the limit of Q is 1,000,000")]
    [InlineData(Own + "poles_hz = [0]", "poles_hz", "integrator")]
    [InlineData(Own + "poles_hz = [1e-12]", "poles_hz", "nearer to 0 than the limit")]
    [InlineData(Own + "poles_hz = [[-1, 2, 3]]", "poles_hz", "one frequency, or a pair")]
    [InlineData(Own + "poles_hz = [[]]", "poles_hz", "one frequency, or a pair")]
    [InlineData(Own + "poles_hz = ['3 ohm']", "poles_hz", "frequency")]
    [InlineData(Own + "poles_hz = []", "poles_hz", "at least one pole or zero")]
    [InlineData(Own + "unity_at = 5", "poles_hz", "at least one pole or zero")]
    [InlineData(Own + "zeros_hz = 0; poles_hz = [1, 2]", "unity_at", "this key is missing")]
    [InlineData(Own + "zeros_hz = 0; poles_hz = 1; unity_at = 0", "unity_at", "a null at 0 Hz")]
    [InlineData(Own + "zeros_hz = [[0, 50]]; poles_hz = [1, 2]; unity_at = 50", "unity_at", "a null at 50 Hz")]
    [InlineData(Own + "zeros_hz = 5; sample_rate = 100; discretization = 'bilinear'", "discretization", "Use fit")]
    [InlineData(Own + "poles_hz = 5; discretization = 'fit'", "discretization", "unless there is a sample_rate")]
    [InlineData(Own + "poles_hz = 5; band = 'highpass'", "band", "Remove it")]
    [InlineData(Own + "poles_hz = 5; zeros = [50]", "zeros", "zeros_hz")]
    [InlineData("family = 'riaa'; unity_at = 100", "unity_at", "unless the family is analog")]
    [InlineData("family = 'riaa'; [target.ngspice]", "family", "has no circuit for family riaa")]
    public void BadInputIsRefusedAtItsKey(string keys, string key, string text) =>
        _work.Run("design", _work.Spec(keys)).Exited(2, $"filter.{key}: ", text);

    [Fact]
    public void TheNumberOfRootsIsLimited()
    {
        static string WithPoles(int count) => Own + $"poles_hz = {Spec.List(Enumerable.Repeat(100.0, count))}";

        _work.Run("design", _work.Spec(WithPoles(48))).Succeeded();
        _work.Run("design", _work.Spec(WithPoles(49))).Exited(2, "filter.poles_hz: ", "the limit is 48");
    }

    [Fact]
    public void ListingBothRootsOfAPairGivesAWarning()
    {
        Filter filter = Filter.Parse(Spec.Toml(Own + "poles_hz = [[-1, 5], [-1, -5]]"));
        Assert.Contains("counts twice", Assert.Single(filter.Warnings));
    }

    [Fact]
    public void RootsTooSlowForDoublesAreRefused() =>
        _work
            .Run("design", _work.Spec(Own + "poles_hz = [[-1e-6, 1e-6]]; sample_rate = 192000"))
            .Exited(1, "filter.sample_rate: ", "Lower the sample rate");

    [Fact]
    public void MoreZerosThanPolesHaveAFrequencyResponseButNoneInTime()
    {
        string spec = _work.Spec(Own + "zeros_hz = 100");
        Assert.Equal(10 * Math.Log10(2), _work.Run("response", spec, "--at", "100").Rows.Single()[1], 1e-9);
        _work.Run("response", spec, "--step", "5").Exited(2, "filter.zeros_hz: ", "Add poles");
    }
}
