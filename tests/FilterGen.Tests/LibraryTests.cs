using System.Numerics;
using System.Security;
using System.Text.Json.Nodes;
using FilterGen.Tests.Support;

namespace FilterGen.Tests;

/// <summary>The public API.</summary>
public class LibraryTests
{
    [Fact]
    public void DesignsEmitsAndSimulates()
    {
        Filter filter = Filter.Load(Repository.Example("voice"));

        Assert.Equal("voice", filter.Name);
        Assert.InRange(filter.Response(3400).MagnitudeDb, -0.5, 0);
        Assert.InRange(filter.Response(4400, "ngspice").MagnitudeDb, -100, -60);
        Assert.Equal(["voice.c", "voice.h"], filter.Generate("host").Keys);
        Assert.Equal(1000, filter.Simulate("cortex-m4", Enumerable.Repeat(1000, 1000))[^1]);
    }

    [Fact]
    public void ThrowsItsTwoExceptions()
    {
        Assert.Contains(
            "filter.toml:2: filter.family:",
            Assert.Throws<InvalidInputException>(() => Filter.Parse("[filter]\nfamily = 'none'")).Message
        );
        Assert.Equal(
            "family",
            Assert
                .Throws<CannotMeetException>(() =>
                    Filter.Parse(Spec.Toml($"family = 'bessel'; {Spec.VoiceMask}")).Response(1)
                )
                .Key
        );
        Assert.Throws<InvalidInputException>(() => Filter.Parse(Spec.Toml(Spec.Simple)).Simulate("ngspice", [1]));
    }

    [Fact]
    public void GivesTheSectionsAndPolesOfAClosedForm()
    {
        // A second-order Butterworth filter at a quarter of the sample rate.
        DigitalCoefficients design = Parse("family = 'butterworth'; sample_rate = 1000; order = 2; cutoff = 250")
            .DesignDigital();
        SecondOrderSection section = Assert.Single(design.Sections);
        double root = Math.Sqrt(2),
            b0 = 1 / (2 + root);

        Assert.Equal((1000, 2, 0, 0), (design.SampleRateHz, design.Order, design.DelaySamples, design.Taps.Count));
        Assert.Equal(
            [b0, 2 * b0, b0, 0, (2 - root) * b0],
            [section.B0, section.B1, section.B2, section.A1, section.A2],
            Near
        );
        Assert.Equal([1 - root, root - 1], design.Poles.Select(pole => pole.Imaginary).Order(), Near);
    }

    [Fact]
    public void GivesTapsAndADelayLine()
    {
        DigitalCoefficients fir = Parse("family = 'imported'; sample_rate = 1000; coefficients = [0.5, 0.25, -0.125]")
            .DesignDigital();
        Assert.Equal([0.5, 0.25, -0.125], fir.Taps);
        Assert.Equal((2, 0, 0), (fir.Order, fir.Sections.Count, fir.Poles.Count));

        // 300 m take 62.7 samples, and the sections hold a little of that.
        Assert.InRange(Filter.Load(Repository.Example("cable")).DesignDigital().DelaySamples, 55, 63);
    }

    [Fact]
    public void GivesAnalogRootsThatMakeTheResponse()
    {
        Filter filter = Parse(
            "family = 'elliptic'; band = 'bandpass'; order = 3; passband = [1e9, 2e9]; ripple = 0.5; attenuation = 40"
        );
        AnalogRoots design = filter.DesignAnalog();
        double Log10At(double hertz, IEnumerable<Complex> roots) =>
            roots.Sum(root => Math.Log10((new Complex(0, Math.Tau * hertz) - root).Magnitude));

        Assert.Equal((6, 5), (design.Order, design.Zeros.Count));
        Assert.All([1e9, 2e9], edge =>
            Assert.Equal(
                -0.5,
                20 * (design.Log10Gain + Log10At(edge, design.Zeros) - Log10At(edge, design.Poles)),
                1e-9
            )
        );
    }

    [Fact]
    public void RefusesADesignThatIsNotThereOrMissesItsMask()
    {
        Assert.Contains(
            "sample_rate",
            Assert
                .Throws<InvalidInputException>(Parse("family = 'bessel'; order = 2; cutoff = 1").DesignDigital)
                .Message
        );
        Assert.Contains(
            "only digital",
            Assert
                .Throws<InvalidInputException>(Parse("family = 'biquad'; sample_rate = 10; cutoff = 1").DesignAnalog)
                .Message
        );
        Assert.Contains(
            "no finite order",
            Assert.Throws<InvalidInputException>(Parse($"{Spec.TwistedPair}; length = 1").DesignAnalog).Message
        );
        Assert.Equal("order", Assert.Throws<CannotMeetException>(Parse($"{Spec.Voice}; order = 2").DesignDigital).Key);
        Assert.Equal("order", Assert.Throws<CannotMeetException>(Parse($"{Spec.Voice}; order = 2").DesignAnalog).Key);
    }

    [Fact]
    public void ARealisedFilterHasTheFiguresChecksAndFilesOfABuild()
    {
        using var work = new Workspace();
        string path = work.Spec($"{Spec.Simple}; [target.avr]; sample_bits = 12; [target.ngspice]");
        work.Run("build", path, "-o", work.Out).Succeeded();
        Filter filter = Filter.Load(path);

        Assert.Equal(["avr", "ngspice"], filter.Targets);
        Assert.All(filter.Targets.Select(filter.Realise), realised =>
        {
            JsonNode report = work.Report["targets"][realised.Target];
            Assert.True(realised.Passed);
            Assert.Equal(
                report["checks"]
                    .AsArray()
                    .Where(check => (string)check["status"] == "passed")
                    .Select(check => ((string)check["name"], (string)check["detail"])),
                realised.Checks.Select(check => (check.Name, check.Detail))
            );
            Assert.Equal(report["notes"].AsArray().GetValues<string>(), realised.Notes);
            Assert.All(realised.Generate(), file =>
                Assert.Equal(File.ReadAllText(work[$"out/{realised.Target}/{file.Key}"]), file.Value)
            );
        });

        (JsonNode avr, FixedPointFigures figures) = (work.Report["targets"]["avr"], filter.Realise("AVR").FixedPoint);
        Assert.Equal(
            (
                (string)avr["structure"],
                12,
                (double)avr["noise_lsb"],
                (double)avr["error_bound_lsb"],
                (double)avr["snr_db"],
                (double?)avr["safe_gain_db"]
            ),
            (
                figures.Structure,
                figures.SampleBits,
                figures.NoiseLsb,
                figures.ErrorBoundLsb,
                figures.SnrDb,
                figures.SafeGainDb
            )
        );
        Assert.Equal(
            avr["sos"].AsArray().Select(row => row.Numbers()),
            figures.Coefficients.Sections.Select(s => new[] { s.B0, s.B1, s.B2, 1, s.A1, s.A2 })
        );
        Assert.Matches("cycles a sample.*; 12-bit samples", filter.Realise("avr").Summary);
        Assert.Same(filter.Realise("avr"), filter.Realise("AVR"));
        Assert.Null(filter.Realise("ngspice").FixedPoint);
    }

    [Fact]
    public void AFailedCheckShows()
    {
        RealisedFilter ladder = Parse($"{Spec.Voice}; [target.ngspice]; inductor_q = 3").Realise("ngspice");
        Assert.False(ladder.Passed);
        Assert.Contains(ladder.Checks, check => !check.Passed);
    }

    [Theory]
    [InlineData(Spec.Simple)]
    [InlineData("family = 'kaiser'; sample_rate = 1000; taps = 31; cutoff = 100")]
    public void AStreamMayBeCutAnywhere(string keys)
    {
        Filter filter = Parse(keys);
        int[] input = [.. Enumerable.Range(0, 3000).Select(n => n / 50 % 2 == 0 ? 40000 : -32768)],
            output = new int[input.Length];
        (StreamSimulator stream, StreamSimulator other) = (
            filter.Realise("host").Start(),
            filter.Realise("host").Start()
        );

        stream.Process(input.AsSpan(0, 7), output);
        other.Step(12345);
        output[7] = stream.Step(input[7]);
        stream.Process([], []);
        stream.Process(input.AsSpan(8), output.AsSpan(8));

        Assert.Equal(filter.Simulate("host", input.Select(sample => Math.Min(sample, 32767))), output);
        Assert.InRange(stream.Saturations, 1, output.Count(sample => sample is 32767 or -32768));
        Assert.Equal(0, other.Saturations);
        Assert.Throws<ArgumentException>("output", () => stream.Process(input, new int[1]));
    }

    [Fact, Slow]
    public void TheManualsExamplesRun()
    {
        using var work = new Workspace();
        File.Copy(Repository.Example("voice"), work["voice.toml"]);
        string program =
            string.Concat(PageBlocks.Of("docs/library.md", "csharp"))
            + "Console.Write(string.Join(' ', difference.Select(weight => Math.Round(weight, 9) + 0.0)));";

        string output = Sdk.RunProgram(
            work,
            $"""<Reference Include="{SecurityElement.Escape(typeof(Filter).Assembly.Location)}" />""",
            program
        );

        Assert.Contains("noise: passed", output);
        Assert.EndsWith("1 -1 0 0", output);
        Assert.Contains("voice_process", File.ReadAllText(work["voice.c"]));
    }

    private static Filter Parse(string keys) => Filter.Parse(Spec.Toml(keys));

    private static bool Near(double expected, double actual) => Math.Abs(expected - actual) < 1e-12;
}
