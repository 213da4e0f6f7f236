namespace FilterGen.Tests;

/// <summary>The public library, for filters that change the rate.</summary>
public class LibraryRateTests
{
    private const string ThreeHalves =
        "family = 'imported'; coefficients = [0.125, 0.25, 0.25, 0.125]; sample_rate = 2000; interpolate = 3; "
        + "decimate = 2; [target.host]; input_bits = 12";

    private const string TwoStages = """
        [[filter]]
        family = "cic"
        order = 2
        decimate = 2
        sample_rate = 8000

        [[filter]]
        family = "butterworth"
        order = 1
        cutoff = 500
        decimate = 2
        """;

    private static Filter Resampler => Filter.Parse(Spec.Toml(ThreeHalves));

    [Fact]
    public void SimulateGivesTheOutputsAtTheNewRateAndWidth()
    {
        // Taps 0 and 2 of the first input, then tap 1 of the second, each times 3 for the zeros and 16 for the widths.
        Assert.Equal([48, 96, 960], Resampler.Simulate("host", [8, 80]));
    }

    [Theory]
    [InlineData(ThreeHalves)]
    [InlineData($"{Spec.Simple}; [target.host]; output_bits = 24")]
    public void AStreamMayBeCutAnywhereAndFilteredInPlace(string keys)
    {
        Filter filter = Filter.Parse(Spec.Toml(keys));
        var random = new Random(1);
        int[] input = [.. Enumerable.Range(0, 1000).Select(_ => random.Next(-2000, 2000))];
        StreamSimulator channel = filter.Realise("host").Start();

        List<int> output = [];
        for (int start = 0, count = 0; start < input.Length; start += count)
        {
            count = Math.Min(random.Next(8), input.Length - start);
            int[] block = new int[channel.MaxOutput(count)];
            input.AsSpan(start, count).CopyTo(block);
            output.AddRange(block[..channel.Feed(block.AsSpan(0, count), block)]);
        }

        Assert.Equal(input.Length * channel.OutputRateHz / channel.InputRateHz, output.Count);
        Assert.Equal(filter.Simulate("host", input), output);
    }

    [Fact]
    public void ASimulatorSaysWhatItTakesAndRefusesTheRest()
    {
        StreamSimulator channel = Resampler.Realise("host").Start();

        Assert.True(channel.ChangesRate);
        Assert.Equal((2000, 3000), (channel.InputRateHz, channel.OutputRateHz));
        Assert.Equal((12, 16), (channel.InputBits, channel.OutputBits));
        Assert.Equal((0, 2, 3), (channel.MaxOutput(0), channel.MaxOutput(1), channel.MaxOutput(2)));
        Assert.Throws<ArgumentOutOfRangeException>(() => channel.MaxOutput(int.MaxValue));
        Assert.Throws<ArgumentException>(() => channel.Feed([1, 2], new int[2]));
        Assert.Contains("Call Feed", Assert.Throws<InvalidOperationException>(() => channel.Step(1)).Message);
        Assert.Throws<InvalidOperationException>(() => channel.Process([1], new int[2]));

        // A refused call has taken no input.
        int[] output = new int[2];
        Assert.Equal(2, channel.Feed([8], output));
        Assert.Equal([48, 96], output);
    }

    [Fact]
    public void PdmTakesABitInEachSample()
    {
        const string Mean = "family = 'cic'; order = 1; sample_rate = 8000; decimate = 4";
        Filter filter = Filter.Parse(Spec.Toml($"{Mean}; [target.host]; input_bits = 1"));

        Assert.Equal([8192, -16384], filter.Simulate("host", [1, 0, -1, 1, 0]));
    }

    [Fact]
    public void TheDesignIsTheEquivalentFilterAndItsSteps()
    {
        Filter filter = Filter.Parse(TwoStages);

        DigitalCoefficients whole = filter.DesignDigital();

        Assert.Equal((8000, 1, 4), (whole.SampleRateHz, whole.Interpolation, whole.Decimation));
        Assert.Equal([8000, 4000], whole.Steps.Select(step => step.SampleRateHz));
        Assert.Equal([2, 2], whole.Steps.Select(step => step.Decimation));
        Assert.Equal([0.25, 0.5, 0.25], whole.Steps[0].Taps);

        // The section's impulse response, with a zero after each term, through the CIC filter.
        double pole = Math.Sqrt(2) - 1;
        double first = (1 - pole) / 2;
        Assert.Equal(-pole, whole.Steps[1].Sections.Single().A1, 1e-12);
        Assert.Equal(first / 2, whole.Taps[1], 1e-12);
        Assert.Equal(first * (1 + pole) / 2, whole.Taps[3], 1e-12);
        Assert.Equal(1, whole.Taps.Sum(), 1e-6);
        Assert.Empty(whole.Sections);
    }

    [Fact]
    public void EachStageHasItsOwnRatesAndResponse()
    {
        Filter filter = Filter.Parse(TwoStages);

        DigitalCoefficients second = filter.Stages[1].DesignDigital();

        Assert.Equal((4000, 1, 2), (second.SampleRateHz, second.Interpolation, second.Decimation));
        Assert.Equal(-10 * Math.Log10(2), filter.Stages[1].Response(500).MagnitudeDb, 1e-9);
        Assert.Equal(40 * Math.Log10(double.CosPi(1.0 / 16)), filter.Stages[0].Response(500).MagnitudeDb, 1e-9);
        Assert.Equal(
            filter.Stages.Sum(stage => stage.Response(500).MagnitudeDb),
            filter.Response(500).MagnitudeDb,
            1e-9
        );
        Assert.Throws<InvalidInputException>(filter.DesignAnalog);
    }

    [Fact]
    public void ARealisedFilterHasItsChecksAndFigures()
    {
        RealisedFilter host = Resampler.Realise("host");

        FixedPointFigures figures = host.FixedPoint;

        Assert.True(host.Passed);
        Assert.Contains(host.Checks, check => check.Name == "overflow");
        Assert.Equal(("multirate", 12, 16), (figures.Structure, figures.InputBits, figures.SampleBits));
        Assert.Equal([0.125, 0.25, 0.25, 0.125], figures.Coefficients.Taps);
        Assert.Equal((3, 2), (figures.Coefficients.Interpolation, figures.Coefficients.Decimation));
        Assert.InRange(figures.NoiseLsb, 0, figures.ErrorBoundLsb);
        Assert.Null(figures.SafeGainDb);
        Assert.Equal(20 * Math.Log10(0.75), host.Response(0).MagnitudeDb, 1e-9);
    }
}
