using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using CsCheck;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Commands;

public sealed class RunCommandTests : IDisposable
{
    // At a quarter of the sample rate, a first-order Butterworth low-pass is the mean of two samples.
    private const string Mean = "family = 'butterworth'; order = 1; cutoff = 2000; sample_rate = 8000";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("100,-8\n300,0\n0,16\n", "")]
    [InlineData("100,-8\r300,0\r0,16", "")]
    [InlineData("\uFEFFleft;right\r\n100;-8\r\n\r\n300,0;0\r\n0;16;\r\n;\r\n", "left,right\n")]
    [InlineData("Bench 3, run 2\n\"a, b\"\tc\n100\t-8\n300\t0\n0\t16\n", "\"a, b\",c\n")]
    [InlineData("# saved by NumPy\n1.0e+02 -8.0e+00\n3.0e+02  0.0e+00\n 0.0e+00 1.6e+01\n", "")]
    [InlineData("\"100\", -8\n\"300\", 0\n\"0\", +16\n", "")]
    [InlineData("100,-8\n# the 5\" speaker\n300,0\n# the 8\" one\n0,16\n", "")]
    [InlineData("\"Take 5\n2026-12-21 10:00\n1kHz;\"2 kHz; soft\"\n100;-8\n300;0\n0;16\n", "1kHz,2 kHz; soft\n")]
    public void CsvIsReadAsToolsSaveItAndEachChannelIsFilteredAlone(string csv, string header)
    {
        foreach (string[] target in new string[][] { [], ["--target", "host"] })
        {
            _work.Run(["run", _work.Spec(Mean), .. target, _work.Write("in.csv", csv), _work["out.csv"]]).Succeeded();
            Assert.Equal(header + "50,-4\n200,-4\n150,8\n", File.ReadAllText(_work["out.csv"]));
        }
    }

    [Fact]
    public void ALongRecordingShowsItsProgressAndLosesNothingBetweenBlocks()
    {
        string[] rows = [.. Enumerable.Range(0, 300_000).Select(n => Invariant($"{n % 1000 * 2},{n % 7 * -2}"))];
        File.WriteAllLines(_work["in.csv"], rows);
        string messages = _work
            .Run("run", _work.Spec(Mean), "--target", "host", _work["in.csv"], _work["out.csv"])
            .Succeeded()
            .Error;

        Assert.Matches(@"^\[#{16} {24}\]  40%\n\[#{32} {8}\]  80%\nWrote 300", messages);
        Assert.Equal(
            Enumerable
                .Range(1, rows.Length - 1)
                .Select(n => Invariant($"{(n % 1000) + ((n - 1) % 1000)},{-(n % 7) - ((n - 1) % 7)}")),
            File.ReadLines(_work["out.csv"]).Skip(1)
        );
    }

    [Theory]
    [InlineData("1\n2\n0.5\n", "in.csv:3: column 1: \"0.5\" is not an integer")]
    [InlineData("1O\n2\n", "in.csv:1: column 1: \"1O\"")]
    [InlineData("NaN\n2\n", "in.csv:1: column 1: \"NaN\"")]
    [InlineData("1\nend\n", "in.csv:2: column 1: \"end\"")]
    [InlineData("1,2\n,3\n", "in.csv:2: column 1: \"\"")]
    [InlineData("1,2\n#DIV/0!,4\n", "in.csv:2: column 1: \"#DIV/0!\" is not an integer")]
    [InlineData("#N/A\n5\n", "in.csv:1: column 1: \"#N/A\" is not an integer")]
    [InlineData("1,2\n\n3\n", "in.csv:3: this row has 1 value and the first has 2")]
    [InlineData("100\t1,000\n", "in.csv:1: column 2: the mark in \"1,000\" could be for thousands or decimals")]
    [InlineData("5;6\n-12.000;7\n", "in.csv:2: column 1: the mark in")]
    [InlineData("just a header\n", "holds no samples")]
    [InlineData("", "holds no samples")]
    public void BadCsvNamesItsLineAndLeavesTheOldOutputWhole(string csv, string message)
    {
        _work
            .Run("run", _work.Spec(Mean), _work.Write("in.csv", csv), _work.Write("out.csv", "old"))
            .Exited(2, message);
        Assert.Equal("old", File.ReadAllText(_work["out.csv"]));
        Assert.Equal(3, Directory.GetFiles(_work[""]).Length);
    }

    [Fact, Slow]
    public async Task APipeIsWrittenToAndNotReplaced()
    {
        Outside.Run(_work[""], "mkfifo", "pipe.csv");
        Task<string> reader = Task.Run(() => Outside.Run(_work[""], "cat", "pipe.csv"));
        _work.Run("run", _work.Spec(Mean), _work.Write("in.csv", "100\n300\n"), _work["pipe.csv"]).Succeeded();
        Assert.Equal("50\n200\n", await reader);
        Outside.Run(_work[""], "test", "-p", "pipe.csv");
    }

    [Fact, Slow]
    public void VerifyAlsoWarnsOfAFaultyRecording() =>
        Assert.Contains(
            "In the recording, the input was clipped to 16 bits in 1 sample",
            _work
                .Run(
                    "verify",
                    _work.Spec(Mean),
                    "--target",
                    "host",
                    "--input",
                    _work.Write("in.csv", "1\n40000\n"),
                    "-o",
                    _work.Out
                )
                .Succeeded()
                .Output
        );

    [Theory]
    [InlineData(8, false, false)]
    [InlineData(16, false, false)]
    [InlineData(24, false, false)]
    [InlineData(24, false, true)]
    [InlineData(32, false, false)]
    [InlineData(32, true, false)]
    [InlineData(32, true, true)]
    [InlineData(64, true, false)]
    public void EveryWavFormatKeepsItsFullScale(int bits, bool floating, bool extensible)
    {
        File.WriteAllBytes(_work["in.wav"], Wav([0.5, -1, 0.25, 0], bits, floating, extensible));
        _work.Run("run", _work.Spec(Mean), "--target", "host", _work["in.wav"], _work["out.csv"]).Succeeded();
        Assert.Equal("8192,-16384\n12288,-16384\n", File.ReadAllText(_work["out.csv"]));
    }

    [Theory, Slow]
    [InlineData(12, "int16", 16)]
    [InlineData(24, "int32", 32)] // SciPy shifts 24-bit samples to the top of 32
    [InlineData(32, "int32", 32)]
    public void WavIsWrittenWideEnoughForTheTarget(int sampleBits, string type, int scaleBits)
    {
        File.WriteAllBytes(_work["in.wav"], Wav([0.5, -1, 0.25, 0], 16));
        _work
            .Run(
                "run",
                _work.Spec($"{Mean}; [target.host]; sample_bits = {sampleBits}"),
                "--target",
                "host",
                _work["in.wav"],
                _work["out.wav"]
            )
            .Succeeded();
        JsonNode wav = Outside.SciPy("read_wav", _work["out.wav"])[0];
        Assert.Equal((8000, type), ((int)wav["rate"], (string)wav["type"]));
        Assert.Equal(
            [0.25, -0.5, 0.375, -0.5],
            wav["samples"].Numbers().Select(code => Math.ScaleB(code, 1 - scaleBits))
        );
    }

    [Fact]
    public void WarnsOfRateClippingSaturationAndAShortFile()
    {
        File.WriteAllBytes(_work["in.wav"], Wav([2, 0, 0.9, 0, 0, 0], 32, floating: true)[..^5]);
        _work
            .Run("run", _work.Spec(Spec.Simple + "; gain = 40"), "--target", "host", _work["in.wav"], _work["out.wav"])
            .Exited(
                0,
                "sampled at 8 kHz",
                "clipped to 16 bits in 1 sample",
                "saturated in 2 samples",
                "With gain = -1,",
                "cut short"
            );
    }

    [Fact, Slow]
    public void TheInputIsNeverOverwritten()
    {
        string input = _work.Write("in.csv", "1\n");
        File.CreateSymbolicLink(_work["link.csv"], input);
        Directory.CreateSymbolicLink(_work["here"], _work[""]);
        Outside.Run(_work[""], "ln", input, "hard.csv");
        Assert.All([input, _work["link.csv"], _work["hard.csv"], _work["here/in.csv"]], output =>
            _work.Run("run", _work.Spec(Mean), input, output).Exited(2, "would be lost")
        );
        Assert.Equal("1\n", File.ReadAllText(input));
    }

    [Fact, Slow]
    public void ACopyOfTheInputMayBeOverwritten()
    {
        Outside.Run(_work[""], "cp", "-p", _work.Write("in.csv", "100\n"), "copy.csv");
        _work.Run("run", _work.Spec(Mean), _work["in.csv"], _work["copy.csv"]).Succeeded();
        Assert.Equal(("100\n", "50\n"), (File.ReadAllText(_work["in.csv"]), File.ReadAllText(_work["copy.csv"])));
    }

    [Fact, Slow]
    public void NeitherTheSpecificationNorItsCoefficientsAreOverwritten()
    {
        string text = Spec.Toml("family = 'imported'; sample_rate = 8000; file = 'taps.csv'");
        (string spec, string taps, string input) = (
            _work.Write("spec.txt", text),
            _work.Write("taps.csv", "0.5\n0.5\n"),
            _work.Write("in.csv", "1\n")
        );
        Outside.Run(_work[""], "ln", spec, "hard.csv");
        Assert.All([spec, _work["hard.csv"]], output =>
            _work.Run("run", spec, input, output).Exited(2, "this is the specification, which would be lost")
        );
        _work.Run("run", spec, input, taps).Exited(2, "the file that the specification imports");
        Assert.Equal((text, "0.5\n0.5\n"), (File.ReadAllText(spec), File.ReadAllText(taps)));
    }

    [Fact]
    public void LinksInALoopAreAnError()
    {
        File.CreateSymbolicLink(_work["a.csv"], _work["b.csv"]);
        File.CreateSymbolicLink(_work["b.csv"], _work["a.csv"]);
        _work
            .Run("run", _work.Spec(Mean), _work.Write("in.csv", "1\n"), _work["a.csv"])
            .Exited(2, "a.csv: cannot be written");
    }

    [Fact]
    public void RefusesWhatItCannotDo()
    {
        string input = _work.Write("in.csv", "1\n");
        _work.Run("run", _work.Spec(Mean), input, _work["out.mp3"]).Exited(2, ".wav or .csv");
        _work.Run("run", _work.Spec(Mean), "--target", "ngspice", input, _work["out.csv"]).Exited(2, "is a circuit");
        _work
            .Run("run", _work.Spec(Mean), _work.Write("text.wav", "not sound"), _work["out.csv"])
            .Exited(2, "text.wav: this is not a WAV file");
        _work.Run("run", Repository.Example("pulse"), input, _work["out.csv"]).Exited(2, "filter.sample_rate");
    }

    [Fact]
    public void DamagedWavHeadersGiveOnlyCleanErrors()
    {
        string spec = _work.Spec(Mean);
        Gen.Select(
                Gen.Bool,
                Gen.Select(Gen.Int[0, 59], Gen.OneOf<byte>(0, 1, 3, 127, 128, 255)).Array[1, 3],
                Gen.Int[0, 200]
            )
            .Holds(600, drawn =>
            {
                byte[] wav = Wav(new double[8], 16, extensible: drawn.Item1);
                Array.ForEach(drawn.Item2, edit => wav[edit.Item1] = edit.Item2);
                File.WriteAllBytes(_work["in.wav"], [.. wav.Take(drawn.Item3)]);
                Assert.Contains(_work.Run("run", spec, _work["in.wav"], _work["out.wav"]).ExitCode, new[] { 0, 2 });
            });
    }

    [Fact]
    public void SameAsGivesTheSameBitsInCAndVhdl()
    {
        string spec = _work.Spec(Spec.Voice),
            input = _work.Write(
                "in.csv",
                string.Join(
                    '\n',
                    Enumerable.Range(0, 500).Select(n => (n * n * 37 % 30011).ToString(CultureInfo.InvariantCulture))
                )
            );
        string Output(params string[] options)
        {
            _work.Run(["run", spec, .. options, input, _work["out.csv"]]).Succeeded();
            return File.ReadAllText(_work["out.csv"]);
        }

        Assert.NotEqual(Output("--target", "cortex-m4"), Output("--target", "vhdl"));
        Assert.Equal(
            Output("--target", "cortex-m4"),
            Output("--target", "vhdl", "--set", "target.vhdl.same_as=cortex-m4")
        );
    }

    /// <summary>Two channels at 8 kHz, written field by field from the format's definition.</summary>
    private static byte[] Wav(double[] samples, int bits, bool floating = false, bool extensible = false)
    {
        static byte[] Field(long value, int bytes) => BitConverter.GetBytes(value)[..bytes];
        static byte[] Chunk(string name, byte[] body) =>
            [.. Encoding.ASCII.GetBytes(name), .. Field(body.Length, 4), .. body];
        byte[] Sample(double x) =>
            floating
                ? bits == 32
                    ? BitConverter.GetBytes((float)x)
                    : BitConverter.GetBytes(x)
                : Field((long)Math.ScaleB(x, bits - 1) + (bits == 8 ? 128 : 0), bits / 8);

        int tag = floating ? 3 : 1;
        byte[] format =
        [
            .. Field(extensible ? 0xFFFE : tag, 2),
            .. Field(2, 2),
            .. Field(8000, 4),
            .. Field(2000 * bits, 4),
            .. Field(bits / 4, 2),
            .. Field(bits, 2),
            .. extensible
                ?
                [
                    .. Field(22, 2),
                    .. Field(bits, 2),
                    .. Field(3, 4),
                    .. new Guid($"0000000{tag}-0000-0010-8000-00aa00389b71").ToByteArray(),
                ]
                : Array.Empty<byte>(),
        ];
        return Chunk(
            "RIFF",
            [.. "WAVE"u8, .. Chunk("fmt ", format), .. Chunk("data", [.. samples.SelectMany(Sample)])]
        );
    }
}
