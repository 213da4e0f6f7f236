using System.Globalization;
using FilterGen.Tests.Support;
using NAudio.Wave;

namespace FilterGen.Tests.Commands;

/// <summary><c>run</c> with changes of rate, two widths and PDM files.</summary>
public sealed class RunRateTests : IDisposable
{
    private const string Imported = "family = 'imported'; coefficients = [0.125, 0.5, 0.25, 0.125]";
    private const string Mean = "family = 'cic'; order = 1; sample_rate = 8000; decimate = 4";
    private const string PdmTarget = "[target.host]; input_bits = 1";

    private static readonly double[] Taps = [0.125, 0.5, 0.25, 0.125];

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData(1, 3, false)]
    [InlineData(1, 3, true)]
    [InlineData(3, 2, false)]
    [InlineData(3, 2, true)]
    [InlineData(2, 1, true)]
    public void EachChannelOfALongFileIsUpfirdnOfItsInput(int up, int down, bool hasTarget)
    {
        // Multiples of 8 keep every output whole, and this many rows take several blocks.
        var random = new Random(up);
        int[] Channel() => [.. Enumerable.Range(0, 5003).Select(_ => 8 * random.Next(-500, 500))];
        int[][] inputs = [Channel(), Channel(), Channel()];
        File.WriteAllLines(_work["in.csv"], Rows(inputs).Prepend("x,y,z"));
        string spec = _work.Spec(Invariant($"{Imported}; sample_rate = 6000; interpolate = {up}; decimate = {down}"));

        Outcome outcome = Run(spec, hasTarget, "in.csv", "out.csv").Succeeded();

        int[][] expected = [.. inputs.Select(channel => Upfirdn(channel, up, down))];
        Assert.Equal(Rows(expected).Prepend("x,y,z"), File.ReadLines(_work["out.csv"]));
        Assert.Contains(Invariant($" of 3 channels at {6 * up / down} kHz to "), outcome.Error);
    }

    [Theory]
    [InlineData(Mean, "output_bits = 24", 2000, 24)]
    [InlineData(Mean, "input_bits = 12", 2000, 16)]
    [InlineData(Mean, "", 2000, 16)]
    [InlineData("family = 'moving-average'; taps = 4; sample_rate = 8000", "output_bits = 32", 8000, 32)]
    public void WavHasTheNewRateAndWidthAndTheSameLevel(string filter, string widths, int rate, int bits)
    {
        WriteWav("in.wav", 8000, Enumerable.Repeat((short)8192, 40));

        Outcome outcome = Run(_work.Spec($"{filter}; [target.host]; {widths}"), widths.Length > 0, "in.wav", "o.wav");

        Assert.DoesNotContain("warning: the", outcome.Succeeded().Error);
        using var wav = new WaveFileReader(_work["o.wav"]);
        Assert.Equal(
            (rate, bits, 40 * rate / 8000),
            (wav.WaveFormat.SampleRate, wav.WaveFormat.BitsPerSample, wav.SampleCount)
        );

        // The last sample is a quarter of full scale, with its low byte first.
        Assert.Equal([.. new byte[(bits / 8) - 1], 0x20], File.ReadAllBytes(_work["o.wav"])[^(bits / 8)..]);
    }

    [Fact]
    public void ARecordingAtAnotherRateKeepsTheRatio()
    {
        WriteWav("in.wav", 12000, new short[8]);

        Run(_work.Spec(Mean), hasTarget: false, "in.wav", "out.wav")
            .Exited(0, "sampled at 12 kHz and the filter is designed for 8 kHz");

        Assert.Equal(3000, RateOf("out.wav"));
    }

    [Fact]
    public void AColumnOfTimesGivesTheInputsRateAndIsNotFiltered()
    {
        // The times are a little off, as an instrument rounds them.
        IEnumerable<string> rows = Enumerable.Range(0, 9).Select(n => Invariant($"{n * 0.12505},0.5"));
        File.WriteAllLines(_work["in.csv"], rows.Prepend("time (ms),level (V)"));
        string spec = _work.Spec($"{Mean}; [target.host]; input_bits = 12");

        Assert.DoesNotContain("sampled at", Run(spec, hasTarget: true, "in.csv", "out.wav").Succeeded().Error);
        Run(spec, hasTarget: true, "in.csv", "out.csv").Exited(0, "full scale is 1 V, so a code of 16 bits");

        Assert.Equal(2000, RateOf("out.wav"));
        Assert.Equal(["4096", "16384", "16384"], File.ReadLines(_work["out.csv"]).Skip(1));
    }

    [Theory]
    [InlineData(1000, 0, "the output is at 333.333333 Hz, but WAV holds only whole rates, so its header says 333 Hz")]
    [InlineData(2, 2, "WAV cannot hold a sample rate of")]
    public void ARateThatWavCannotHoldIsSaid(int rate, int exitCode, string message)
    {
        _work.Write("in.csv", "1\n2\n3\n");
        string spec = _work.Spec(Invariant($"family = 'cic'; order = 1; sample_rate = {rate}; decimate = 3"));

        Run(spec, hasTarget: false, "in.csv", "out.wav").Exited(exitCode, message);

        Assert.Equal(exitCode == 0, File.Exists(_work["out.wav"]));
        Assert.DoesNotContain("WAV", Run(spec, hasTarget: false, "in.csv", "out.csv").Succeeded().Error);
    }

    [Theory]
    [InlineData(true, 1 << 15)]
    [InlineData(false, 1 << 23)]
    public void APdmByteStartsAtItsTopBit(bool hasTarget, int fullScale)
    {
        File.WriteAllBytes(_work["in.PDM"], [0b1110_1000, 0b0010_1011]);

        Run(_work.Spec($"{Mean}; {PdmTarget}"), hasTarget, "in.PDM", "out.csv").Succeeded();

        // The means end at bits 0, 4, 8 and 12: 1, then 1101, 0000 and 0101.
        Assert.Equal([fullScale / 4, fullScale / 2, -fullScale, 0], File.ReadLines(_work["out.csv"]).Select(Code));
    }

    [Theory]
    [InlineData("[target.host]", "in.pdm", "UUUU", "in.pdm: this is a PDM file, and the target takes inputs of 16")]
    [InlineData(PdmTarget, "in.csv", "1\n0\n", "in.csv: the target has input_bits = 1, and takes only a PDM file")]
    [InlineData(PdmTarget, "in.bin", "U\0U", "a name that ends in .pdm")]
    [InlineData(PdmTarget, "in.pdm", "", "in.pdm: the file is empty")]
    [InlineData(PdmTarget, "in.pdm", "0110100101101001", "in.pdm: this is text")]
    [InlineData(PdmTarget, "in.pdm", "level\r\n1\r\n-1\r\n-1\r\n1\r\n", "in.pdm: this is text")]
    public void TheWrongKindOfFileIsRefused(string target, string file, string contents, string message)
    {
        _work.Write(file, contents);
        string spec = _work.Spec($"{Mean}; {target}");

        Run(spec, hasTarget: true, file, "out.csv").Exited(2, message);
        _work.Run("verify", spec, "-o", _work.Out, "--input", _work[file]).Exited(2, message);

        Assert.False(File.Exists(_work["out.csv"]));
    }

    [Fact, Slow]
    public void VerifyRunsEveryBitOfAPdmFile()
    {
        string spec = _work.Spec($"{Mean}; {PdmTarget}");
        int CountOutputs(int bytes)
        {
            File.WriteAllBytes(_work["in.pdm"], [.. Enumerable.Range(0, bytes).Select(n => (byte)(n * n))]);
            _work.Run("verify", spec, "-o", _work.Out, "--input", _work["in.pdm"]).Succeeded();
            return Code(((string)_work.Check("host", "gcc")["detail"]).Split(' ')[0]);
        }

        Assert.Equal(1000 * 8 / 4, CountOutputs(bytes: 1001) - CountOutputs(bytes: 1));
    }

    [Fact]
    public void AClippedInputNamesItsOwnWidth()
    {
        _work.Write("in.csv", "2047\n2048\n");

        Run(_work.Spec($"{Mean}; [target.host]; input_bits = 12"), hasTarget: true, "in.csv", "out.csv")
            .Exited(0, "the input was clipped to 12 bits in 1 sample. Raise input_bits");
    }

    [Fact]
    public void TheGainThatAWarningGivesEndsTheSaturation()
    {
        const string Interpolator = $"{Imported}; sample_rate = 1000; interpolate = 4";
        _work.Write("in.csv", "32767\n-32768\n");

        string warning = Run(_work.Spec(Interpolator), hasTarget: true, "in.csv", "out.csv").Succeeded().Error;

        // One phase has a gain of 4 * 0.5, which is 6.02 dB.
        Assert.Contains("With gain = -6.2 in [filter], no input saturates it.", warning);
        Outcome lowered = Run(_work.Spec($"{Interpolator}; gain = -6.2"), hasTarget: true, "in.csv", "out.csv");
        Assert.DoesNotContain("saturated", lowered.Succeeded().Error);
    }

    private static int Code(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<string> Rows(int[][] channels) =>
        channels[0].Select((_, n) => string.Join(',', channels.Select(channel => Invariant($"{channel[n]}"))));

    /// <summary>By the definition: put in zeros, convolve, and keep every so many.</summary>
    private static int[] Upfirdn(int[] input, int up, int down)
    {
        double Stuffed(int n) => n >= 0 && n % up == 0 ? input[n / up] : 0;
        int Output(int n) => (int)(up * Taps.Select((tap, k) => tap * Stuffed(n - k)).Sum());
        return [.. Enumerable.Sequence(0, (input.Length * up) - 1, down).Select(Output)];
    }

    private Outcome Run(string spec, bool hasTarget, string input, string output) =>
        _work.Run([
            "run",
            spec,
            .. hasTarget ? ["--target", "host"] : Array.Empty<string>(),
            _work[input],
            _work[output],
        ]);

    private void WriteWav(string name, int rate, IEnumerable<short> samples)
    {
        using var writer = new WaveFileWriter(_work[name], new WaveFormat(rate, bits: 16, channels: 1));
        short[] all = [.. samples];
        writer.WriteSamples(all, 0, all.Length);
    }

    private int RateOf(string name)
    {
        using var wav = new WaveFileReader(_work[name]);
        return wav.WaveFormat.SampleRate;
    }
}
