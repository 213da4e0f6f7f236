using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using FilterGen.Circuits.Ladders;
using FilterGen.Circuits.Parts;
using FilterGen.Design.Figures;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Circuits;

/// <summary>A circuit stays close to its design, and its header says how close, and what it really does.</summary>
public sealed class CircuitFidelityTests : IDisposable
{
    private const string Elliptic =
        "family = 'elliptic'; passband = 1e6; stopband = 1.9e6; ripple = 0.5; attenuation = 50";

    private const string Inverse = "family = 'chebyshev2'; order = 3; cutoff = 1e6; attenuation = 40";
    private const string Narrow = "family = 'chebyshev1'; band = 'bandpass'; ripple = 0.5; passband = [0.98e6, 1.02e6]";

    private readonly Workspace _work = new();

    private string Library => File.ReadAllText(_work["out/ngspice/spec.lib"]);

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData(1, 0, false)]
    [InlineData(-0.01, 0, false)]
    [InlineData(0.3, 0.4, true)]
    public void AFlatGainOfAnySizeOrSignIsTakenOut(double real, double imaginary, bool shiftsPhase)
    {
        // An echo of a tenth of the design turns through a whole circle, so no gain can lessen it below
        // min over g of (|g - 1| + 0.1 |g|), which is 0.1.
        Complex Built(double hertz) => new Complex(real, imaginary) * (1 + Complex.FromPolarCoordinates(0.1, hertz));
        ImmutableArray<double> grid = [.. Enumerable.Range(0, 65).Select(i => i * Math.Tau / 64)];
        Assert.Equal(20, CircuitFidelity.Decibels(Built, _ => 1, grid, shiftsPhase), 1e-3);
    }

    [Fact]
    public void TheFigureIsFiniteForAnExactMatchAndForSilence()
    {
        Assert.Equal(300, CircuitFidelity.Decibels(_ => 2, _ => 1, [0, 1], shiftsPhase: false));
        Assert.Equal(0, CircuitFidelity.Decibels(_ => 0, _ => 1, [0, 1], shiftsPhase: false));
    }

    [Theory, Slow]
    [InlineData(Elliptic, "series = 'E24'; inductor_q = 150")]
    [InlineData("family = 'butterworth'; band = 'highpass'; order = 5; cutoff = 1e6", "series = 'E12'; load = 200")]
    [InlineData("family = 'butterworth'; band = 'bandstop'; order = 3; cutoff = [7e5, 14e5]", "inductor_q = 30")]
    [InlineData(Narrow + "; order = 2", "topology = 'coupled'")]
    [InlineData(Narrow + "; order = 3", "topology = 'coupled'; inductor_q = 300")]
    public void TheFidelityIsThatOfTheNetlistInNgspice(string filter, string parts)
    {
        Build(filter, parts);
        LadderCircuit circuit = Spec.Circuit(filter, parts);
        string analysis = filter.Contains("bandpass") ? "lin 1500 0.7e6 1.3e6" : "dec 500 1e4 1e8";
        var response = SpiceBench.Sweep(_work, analysis, load: circuit.Wired.LoadOhms);
        Complex[] actual = [.. response.Select(point => point.Gain)];
        Complex[] wanted = [.. response.Select(point => circuit.Design.At(point.Hertz).Gain)];

        double expected = -20 * Math.Log10(MinError(actual, wanted, anyPhase: parts.Contains("coupled")));
        Assert.Equal(expected, circuit.Analysis.FidelityDb, 0.1);
        Assert.Equal(expected, Stated(@"Fidelity: +(\S+) dB")[0], 0.15);
    }

    [Theory]
    [InlineData("load = 75")]
    [InlineData("source = 0")]
    [InlineData("load = 'open'")]
    public void AnIdealLadderIsItsDesignWhateverItsEnds(string ends) =>
        Assert.InRange(
            Spec.Circuit("family = 'chebyshev1'; order = 4; ripple = 0.1; passband = 1e3", ends).Analysis.FidelityDb,
            150,
            300
        );

    [Fact, Slow]
    public void TheFidelityOfALadderOfCellsIsAgainstTheTelegraphersEquations()
    {
        string line = Spec.TwistedPair + "; length = 100; source = 100; load = 100; fit = [1e4, 2e6]";
        Build(line, "topology = 'cells'");
        var response = SpiceBench.Sweep(_work, "lin 400 1e4 2e6", source: 100, load: 100);
        static Complex Exact(double hertz)
        {
            var series = new Complex(17, Math.Tau * hertz * 525e-7);
            var shunt = new Complex(0, Math.Tau * hertz * 52e-10);
            Complex g = Complex.Sqrt(series * shunt);
            return 1 / ((2 * Complex.Cosh(g)) + (((series / 100) + (shunt * 100)) * Complex.Sinh(g) / g));
        }

        Complex[] actual = [.. response.Select(point => point.Gain)];
        double error = MinError(actual, [.. response.Select(point => Exact(point.Hertz))], anyPhase: false);
        Assert.Equal(-20 * Math.Log10(error), Stated(@"Fidelity: +(\S+) dB")[0], 0.15);
    }

    [Theory, Slow]
    [InlineData(Elliptic, "series = 'E12'; inductor_q = 150", 3)]
    [InlineData(Elliptic, "load = 200", 3)]
    [InlineData(Inverse + "; band = 'highpass'", "series = 'E12'", 2)]
    [InlineData(Narrow + "; order = 3", "topology = 'coupled'; inductor_q = 150", 4)]
    public void EveryEdgeInTheHeaderIsThatOfTheNetlistInNgspice(string filter, string parts, int edges)
    {
        Build(filter, parts);
        double load = (double)_work.Report["targets"]["ngspice"]["load_ohm"];
        double peakDb = SpiceBench.Sweep(_work, "dec 3000 1e3 1e9", load: load).Max(point => point.Gain.Decibels());
        Assert.Equal(peakDb, Stated(@"Peak gain: +(\S+) dB")[0], 2e-3);

        var stated = Regex.Matches(Library, @"(?<=edge:.*|cutoff:.*) (\S+) ([kM])Hz(?=.*\((\S+) dB down)");
        Assert.Equal(edges, stated.Count);
        Assert.All(stated, edge =>
        {
            double hertz = Number(edge.Groups[1]) * (edge.Groups[2].Value == "k" ? 1e3 : 1e6);
            Complex gain = SpiceBench.Sweep(_work, Invariant($"lin 1 {hertz} {hertz}"), load: load)[0].Gain;
            Assert.Equal(Number(edge.Groups[3]), peakDb - gain.Decibels(), 5e-3);
        });
    }

    [Fact, Slow]
    public void TheBandsInTheHeaderAreThoseOfTheNetlistInNgspice()
    {
        Build(Elliptic, "series = 'E12'; inductor_q = 150");
        double peakDb = Stated(@"Peak gain: +(\S+) dB")[0];
        double floorDb = SpiceBench.Sweep(_work, "lin 1000 1 1e6").Min(point => point.Gain.Decibels());
        double lobeDb = SpiceBench.Sweep(_work, "dec 1000 1.9e6 1e9").Max(point => point.Gain.Decibels());
        Assert.Equal(peakDb - floorDb, Stated(@"within (\S+) dB")[0], 1e-3);
        Assert.Equal(peakDb - lobeDb, Stated(@"at least (\S+) dB down")[0], 0.01);
    }

    [Fact]
    public void TheNullInTheHeaderIsWhereTheTrapsPartsResonate()
    {
        const string Filter = "family = 'butterworth'; order = 3; cutoff = 1e6; zeros = [3e6]";
        Build(Filter, "series = 'E12'");
        double henries = Stated(@"\nL2 \S+ \S+ (\S+)").Single();
        double farads = Stated(@"\nC2\w? \S+ \S+ (\S+)").Sum();
        Assert.Equal(1e-6 / (Math.Tau * Math.Sqrt(henries * farads)), Stated(@"Nulls: +(\S+) MHz")[0], 1e-5);
    }

    [Theory]
    [InlineData("family = 'bessel'; order = 3; cutoff = 1.3e6")]
    [InlineData("family = 'butterworth'; order = 3; passband = 2.9e5; stopband = 2e6; ripple = 1; attenuation = 30")]
    [InlineData("family = 'chebyshev1'; band = 'highpass'; order = 4; passband = 4.1e4; ripple = 1")]
    public void NoOtherStandardValuesWithinTheLimitsAreMuchCloser(string filter)
    {
        LadderCircuit circuit = Spec.Circuit(filter, "series = 'E12'");
        StandardSeries series = circuit.Options.Series;
        Ladder exact = circuit.Exact.Ladder;
        IEnumerable<double[]> all = exact.Parts.Aggregate<LcPart, IEnumerable<double[]>>(
            [
                [],
            ],
            (heads, part) =>
                from head in heads
                from step in Enumerable.Range(-2, 5)
                select head.Append(series.Step(series.Nearest(part.Value), step)).ToArray()
        );

        double[] grid = [.. FrequencyGrid.Smooth(Viewport.Whole(circuit.Design, null).Hertz, circuit.Design)];
        Complex[] wanted = [.. grid.Select(hertz => circuit.Design.At(hertz).Gain)];
        double Error(ChainModel model) => grid.Zip(wanted, (f, gain) => (model.At(f).Gain - gain).Magnitude).Max();
        double least = all.Select(values => new ChainModel(exact.With(values), default))
            .Where(model => circuit.Limits.Usage(model) <= ResponseLimits.Enough)
            .Min(Error);
        Assert.InRange(Error(circuit.Model), 0, 1.1 * least);
    }

    [Fact]
    public void RetuningGoesNoFurtherThanTheMaskNeedsAndIsNoted()
    {
        // The losses add about 0.3 dB at the edge, which is more than the design's margin.
        var keys = new FilterKeys("butterworth", "lowpass", 5, [1000], [3000], null, 0.5, 37);
        LadderCircuit circuit = Spec.Circuit(keys.ToString(), "inductor_q = 40");
        Assert.InRange(DenseScan.Margin(keys, circuit.Simulator), 0, 0.1);
        Assert.InRange(circuit.Analysis.FidelityDb, 20, 60);
        Assert.Contains(circuit.Analysis.Notes, note => note.Contains("retuned away from the design to keep the mask"));
    }

    [Fact]
    public void ClosenessIsNotBoughtWithYield() =>
        Assert.InRange(
            Spec.Circuit(Elliptic, "series = 'E24'; inductor_q = 150; part_tolerance = '5%'; trials = 1000")
                .EstimateYield()
                .Share,
            0.9,
            1
        );

    /// <summary>As a share of the peak, by a pattern search over the gain.</summary>
    private static double MinError(Complex[] actual, Complex[] wanted, bool anyPhase)
    {
        double Error(Complex gain) => actual.Zip(wanted, (a, h) => ((gain * a) - h).Magnitude).Max();
        int turns = anyPhase ? 24 : 2;
        Complex best = 0;
        for (double step = 1; step > 1e-6; step *= 0.8)
        {
            best = Enumerable
                .Range(0, turns)
                .Select(turn => best + Complex.FromPolarCoordinates(step, turn * Math.Tau / turns))
                .Append(best)
                .MinBy(Error);
        }

        return Error(best) / wanted.Max(gain => gain.Magnitude);
    }

    private static double Number(Group text) => double.Parse(text.Value, CultureInfo.InvariantCulture);

    private double[] Stated(string pattern) =>
        [.. Regex.Matches(Library, pattern).Select(match => Number(match.Groups[1]))];

    private void Build(string filter, string parts) =>
        _work.Run("build", _work.Spec($"{filter}; [target.ngspice]; {parts}"), "-o", _work.Out).Succeeded();
}
