using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Export;

/// <summary>What is exported, read back by FilterGen and by NumPy.</summary>
public sealed class RoundTripTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(Filters.Resonant, "sos-csv")]
    [InlineData(Filters.Ninth, "sos-csv")]
    [InlineData(Filters.Pulse, "sos-csv")]
    [InlineData(Filters.Loud, "sos-csv")]
    [InlineData(Filters.AllPass, "sos-csv")]
    [InlineData("family = 'butterworth'; sample_rate = 48000; order = 1; cutoff = 5; band = 'highpass'", "sos-csv")]
    [InlineData(
        "family = 'chebyshev2'; sample_rate = 48000; order = 61; stopband = 5000; attenuation = 100; gain = -6",
        "sos-csv"
    )]
    [InlineData("family = 'butterworth'; sample_rate = 48000; order = 120; cutoff = 4000", "sos-csv")]
    [InlineData(Filters.Fir + "; gain = 20", "taps-csv")]
    [InlineData(Filters.Lopsided, "taps-csv")]
    [InlineData(Filters.Taps + "[0.7]", "taps-csv")]
    [InlineData(Filters.Taps + "[0, 1, 2, 1, 0.5, 0.25]", "taps-csv")]
    public void CsvImportsBackToTheSameResponse(string keys, string format)
    {
        string original = _workspace.Spec(keys);
        Assert.Empty(Export(original, format, "filter.csv").Output);
        double rate = Spec.Parse(keys).Filter.SampleRate.Value;
        string at = string.Join(
            ',',
            Enumerable.Range(0, 60).Select(i => Invariant($"{0.49 * rate * Math.Pow(0.88, i):R}"))
        );
        Outcome back = _workspace.Run(
            "response",
            Importing("filter.csv", Invariant($"sample_rate = {rate}")),
            "--at",
            at
        );
        Assert.Empty(back.Error);
        Assert.All(_workspace.Run("response", original, "--at", at).Rows.Zip(back.Rows), pair =>
        {
            Assert.Equal(pair.First[1], pair.Second[1], 1e-6);
            Assert.Equal(0, Math.IEEERemainder(pair.First[2] - pair.Second[2], 360), 1e-5);
        });
    }

    [Theory]
    [InlineData("a", Spec.Simple, "sos-csv")]
    [InlineData("gain", Spec.Simple, "sos-csv")]
    [InlineData("b0", Spec.Simple, "sos-csv")]
    [InlineData("taps", Filters.Lopsided, "taps-csv")]
    [InlineData("denominator", Filters.Lopsided, "taps-csv")]
    [InlineData("Fraction_Bits", Filters.Taps + "[0.5, 0.25]", "coe")]
    public void ANameIsNotTakenForALabel(string name, string keys, string format)
    {
        string original = _workspace.Spec(keys);
        Export(original, format, "filter.txt", "--set", $"name={name}");
        Outcome back = _workspace.Run("response", Importing("filter.txt", "sample_rate = 1000"), "--impulse", "8");
        Assert.Empty(back.Error);
        Assert.All(_workspace.Run("response", original, "--impulse", "8").Rows.Zip(back.Rows), pair =>
            Assert.Equal(pair.First[1], pair.Second[1], 1e-14)
        );
    }

    [Fact, Slow]
    public void NumPyReadsSectionsThatFilterAsSciPysOwnDo()
    {
        Export(_workspace.Spec(Filters.Pulse), "sos-csv", "filter.csv");
        string[] comments = [.. File.ReadLines(_workspace["filter.csv"]).TakeWhile(line => line.StartsWith('#'))];
        Assert.Equal("# b0,b1,b2,a0,a1,a2", comments[^1]);
        Assert.Contains(comments, line => line.Contains("- a1 y[n-1] - a2 y[n-2]", StringComparison.Ordinal));
        double error = Python(
            """
            x = numpy.random.default_rng(1).standard_normal(2000)
            theirs = signal.sosfilt(signal.butter(4, [0.5, 10], 'bandpass', fs=100, output='sos'), x)
            print(abs(signal.sosfilt(numpy.loadtxt('filter.csv', delimiter=','), x) - theirs).max())
            """
        );
        Assert.InRange(error, 0, 1e-10);
    }

    [Theory, Slow]
    [InlineData(Filters.Ninth, "sos-csv", "sos")]
    [InlineData(Filters.Fir, "taps-csv", "taps")]
    public void CsvAndJsonHoldTheDesignsOwnDoubles(string keys, string format, string key)
    {
        string spec = _workspace.Spec(keys);
        Export(spec, format, "filter.csv");
        Export(spec, "json", "filter.json");
        Assert.Equal(
            0,
            Python(
                "print(abs(numpy.loadtxt('filter.csv', delimiter=',') - "
                    + $"json.load(open('filter.json'))['{key}']).max())"
            )
        );

        JsonNode json = JsonNode.Parse(File.ReadAllText(_workspace["filter.json"])),
            design = _workspace.Run("design", spec, "--json").Json;
        Assert.Equal(
            ["name", "family", "sample_rate", "convention", key, "digital"],
            json.AsObject().Select(member => member.Key)
        );
        Assert.All(["name", "family", "digital"], name =>
            Assert.True(JsonNode.DeepEquals(design[name], json[name]), name)
        );
        Assert.All(["sample_rate", "convention", key], name =>
            Assert.True(JsonNode.DeepEquals(design["digital"][name], json[name]), name)
        );
    }

    [Theory, Slow]
    [InlineData("equiripple", Filters.FirMask, 18, 18)]
    [InlineData(
        "least-squares",
        "band = 'highpass'; sample_rate = 48000; passband = 9000; stopband = 6000; ripple = 0.2; attenuation = 60",
        18,
        18
    )]
    [InlineData("kaiser", Filters.DeepMask, 22, 30)]
    public void CoeImportsBackExactlyAndMeetsTheMaskAgain(string family, string mask, int minBits, int maxBits)
    {
        Assert.DoesNotContain(
            "warning",
            Export(_workspace.Spec($"family = '{family}'; {mask}"), "coe", "filter.coe").Error,
            StringComparison.Ordinal
        );
        (int width, int fractionBits, double[] codes) = ReadCoe();
        Assert.InRange(width, minBits, maxBits);
        Assert.Equal(width - 1, fractionBits);

        Outcome back = _workspace.Run("design", Importing("filter.coe", mask), "--json");
        Assert.Empty(back.Error);
        Assert.True((bool)back.Json["digital"]["mask"]["met"]);
        Assert.Equal(codes.Select(code => Math.ScaleB(code, -fractionBits)), back.Json["digital"]["taps"].Numbers());

        // Exported again, the taps are kept.
        Export(_workspace["back.toml"], "coe", "again.coe");
        Assert.Equal(codes, ReadCoe("again.coe").Codes);
    }

    [Theory]
    [InlineData("[0.25, 0.5, 0.25]", null, 3, 2, new double[] { 1, 2, 1 })]
    [InlineData("[0.25, 0.5, 0.25]", "8", 8, 7, new double[] { 32, 64, 32 })]
    [InlineData("[1, -4, 6, -4, 1]", null, 4, 0, new double[] { 1, -4, 6, -4, 1 })]
    [InlineData("[0.3, -0.7]", null, 18, 17, new double[] { 39322, -91750 })]
    [InlineData("[0.3, -2.7]", "12", 12, 9, new double[] { 154, -1382 })]
    [InlineData("[0.0003, 0.0007]", "10", 10, 19, new double[] { 157, 367 })]
    public void CoePlacesTheBinaryPointAndWarnsIfThatIsUnusual(
        string taps,
        string? bits,
        int width,
        int fractionBits,
        double[] codes
    )
    {
        Outcome outcome = Export(
            _workspace.Spec(Filters.Taps + taps),
            "coe",
            "filter.coe",
            bits is null ? [] : ["--bits", bits]
        );
        var coe = ReadCoe();
        Assert.Equal((width, fractionBits), (coe.Width, coe.FractionBits));
        Assert.Equal(codes, coe.Codes);
        Assert.Equal(
            fractionBits != width - 1,
            outcome.Error.Contains("warning: the binary point", StringComparison.Ordinal)
        );

        Outcome back = _workspace.Run("design", Importing("filter.coe", "sample_rate = 48000"), "--json");
        Assert.Empty(back.Error);
        Assert.Equal(codes.Select(code => Math.ScaleB(code, -fractionBits)), back.Json["digital"]["taps"].Numbers());
    }

    [Fact]
    public void TooFewBitsForTheMaskIsAWarning()
    {
        Export(_workspace.Spec(Filters.Fir), "coe", "filter.coe", "--bits", "6")
            .Exited(0, "warning: the quantised filter misses the mask", "Raise --bits");
        Assert.All(ReadCoe().Codes, code => Assert.InRange(code, -32, 31));
        _workspace.Run("design", Importing("filter.coe", Filters.FirMask)).Exited(1, "does not meet the mask");
    }

    private Outcome Export(string spec, string format, string file, params string[] more) =>
        _workspace.Run(["export", spec, "--format", format, "-o", _workspace[file], .. more]).Succeeded();

    private string Importing(string file, string keys) =>
        _workspace.Write("back.toml", Spec.Toml($"family = 'imported'; file = '{file}'; {keys}"));

    private (int Width, int FractionBits, double[] Codes) ReadCoe(string file = "filter.coe")
    {
        Match match = Regex.Match(
            File.ReadAllText(_workspace[file]),
            @"\A(?:;.*\n)*; Fraction_Bits = (\d+)\nRadix = 10;\nCoefficient_Width = (\d+);\n"
                + @"CoefData =\n(?:(-?\d+),\n)*(-?\d+);\n\z"
        );
        Assert.True(match.Success);
        static int Number(Capture capture) => int.Parse(capture.Value, CultureInfo.InvariantCulture);
        return (
            Number(match.Groups[2]),
            Number(match.Groups[1]),
            [.. match.Groups[3].Captures.Append(match.Groups[4]).Select(Number)]
        );
    }

    private double Python(string script) =>
        double.Parse(
            Outside.Run(
                _workspace[""],
                Environment.GetEnvironmentVariable("FILTERGEN_PYTHON") ?? "/usr/bin/python3",
                "-c",
                "import json, numpy\nfrom scipy import signal\n" + script
            ),
            CultureInfo.InvariantCulture
        );
}
