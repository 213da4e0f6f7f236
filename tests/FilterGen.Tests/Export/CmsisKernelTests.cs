using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Export.Cmsis;
using FilterGen.Export.Rounding;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Export;

/// <summary>
/// Runs exported tables in compiled kernels, and holds the results to the design and to what the export said.
/// </summary>
public sealed class CmsisKernelTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public static TheoryData<string, string> Tables
    {
        get
        {
            string[] filters =
            [
                Filters.Resonant,
                Spec.Voice,
                Filters.Ninth,
                Filters.Peak,
                Filters.AllPass,
                Filters.Loud,
                Filters.Fir,
                Filters.Fir + "; gain = 20",
                Filters.Lopsided,
                Filters.Taps + "[0.7]",
            ];
            var tables = new TheoryData<string, string>
            {
                { Filters.Low, "q31" },
                { Filters.Low, "f32" },
                { Filters.Pulse, "q31" },
                { Filters.DeepFir, "q31" },
            };
            Array.ForEach(filters, keys => Array.ForEach(["q15", "q31", "f32"], type => tables.Add(keys, type)));
            return tables;
        }
    }

    public void Dispose() => _workspace.Dispose();

    [Theory, Slow]
    [MemberData(nameof(Tables))]
    public void TheKernelFollowsTheDesignWithTheStatedNoise(string keys, string type)
    {
        var header = new CmsisHeader(_workspace, keys, type);
        DigitalDesign design = Spec.Parse(keys).Filter.Digital;

        // A float's noise depends on the input, so this one has the documented make-up, though not the same samples.
        var random = new Random(7);
        double peak =
            header.FullScale * (type == "f32" ? 0.5 : 0.25 * Math.Pow(10, -Math.Max(design.FindPeakDb(), 0) / 20));
        double[] input =
        [
            .. Enumerable
                .Range(0, 60000)
                .Select(n =>
                    Math.Round(
                        peak
                            * (
                                random.NextDouble()
                                - 0.5
                                + (Math.Cos(Math.Tau * n * design.FindPassbandCentreHz() / design.SampleRate) / 2)
                            )
                    )
                ),
        ];
        double[] output = header.Run(input);

        // The shift after an FIR kernel enlarges its errors with the signal.
        double shift = header.IsFir ? Math.Pow(2, header.PostShift) : 1;
        double noise = shift * header.Stated(@"noise is (\S+) LSB"),
            offset = shift * header.Stated(@"offset (\S+) LSB");
        (double mean, double deviation) = Error(output, header.Linear, input);
        Assert.InRange(deviation, 0.8 * noise, 1.25 * noise);
        Assert.Equal(offset, mean, 0.02 + (0.2 * noise));

        // A tolerance of 0.1 dB is 1.2%.
        Assert.InRange(
            Error(output, design.Coefficients, input).Deviation,
            0,
            (1.25 * noise) + (peak * (type == "q15" ? 0.012 : 0.0012))
        );
    }

    [Theory, Slow]
    [InlineData(Filters.Ninth)]
    [InlineData(Filters.Loud)]
    [InlineData(Filters.Lopsided)]
    public void TheModelMatchesTheCompiledKernelBitForBitThroughOverflow(string keys)
    {
        FilterRequest filter = Spec.Parse(keys).Filter;
        var request = new ExportRequest("spec", filter, filter.Digital, 0.1, null);
        foreach (CmsisType type in CmsisType.All)
        {
            var header = new CmsisHeader(_workspace, keys, type.Suffix);
            CmsisTable table = filter.Digital.Coefficients is Fir fir
                ? FirTable.Build(request, fir, type)
                : new BiquadTable(request, (Cascade)filter.Digital.Coefficients, type).Build();
            var random = new Random(3);
            double[] input =
            [
                .. Enumerable
                    .Range(0, 4000)
                    .Select(n =>
                        n < 2000 ? Math.Round(random.NextDouble() * header.FullScale / 64)
                        : random.Next(2) == 0 ? -header.FullScale
                        : header.FullScale - 1
                    ),
            ];
            Assert.Equal(header.Run(input), input.Select(KernelModel.Start(table)).ToArray());
        }
    }

    [Theory, Slow]
    [InlineData(Filters.Resonant, "q15", "saturates")]
    [InlineData(Filters.Peak, "q31", "wraps")]
    [InlineData(Filters.Ninth, "q31", "wraps")]
    [InlineData(Filters.Fir, "q15", "saturates")]
    [InlineData(Filters.Lopsided, "q31", "wraps")]
    public void TheWorstInputIsSafeAtTheStatedLevelAndNotAtFullScale(string keys, string type, string fate)
    {
        var header = new CmsisHeader(_workspace, keys, type);
        Assert.Contains($"can overflow the kernel, which then {fate}", header.Messages, StringComparison.Ordinal);
        double level = header.Stated(@"within (\S+) of full scale");
        Assert.InRange(WorstCaseError(header, level), 0, 0.01);
        Assert.InRange(WorstCaseError(header, 1.15 * level), 0.02, double.MaxValue);
    }

    [Theory, Slow]
    [InlineData("q15")]
    [InlineData("q31")]
    public void AMovingAverageCannotOverflow(string type)
    {
        var header = new CmsisHeader(_workspace, Filters.Taps + "[0.25, 0.25, 0.25, 0.25]", type);
        Assert.Contains("cannot overflow", header.Messages, StringComparison.Ordinal);
        Assert.InRange(WorstCaseError(header, 1), 0, 1 / header.FullScale);
    }

    [Fact, Slow]
    public void TheStatedRestIsTheEdgeOfTheDeadBand()
    {
        // A constant y stays put while floor(y (31708 - 15387) / 16384) = y, that is, from 0 down to -16383 / 63.
        var header = new CmsisHeader(_workspace, Filters.Resonant, "q15");
        Assert.InRange(header.Stated(@"can stick at (\S+) LSB"), -260, -230);
        Assert.InRange(header.Run(Enumerable.Range(0, 3000).Select(n => n < 1000 ? -100.0 : 0))[^1], -260, -1);
    }

    [Fact, Slow]
    public void AKernelThatIsSaidToCycleDoes()
    {
        var header = new CmsisHeader(_workspace, Spec.Voice, "q15");
        double low = header.Stated(@"can cycle between (\S+) and");
        double[] tail = header.Run(Enumerable.Range(0, 9000).Select(n => n < 100 ? 5000.0 : 0))[8000..];
        Assert.InRange(tail.Min(), 1.2 * low, tail.Max() - 1);
    }

    private static (double Mean, double Deviation) Error(double[] output, DigitalFilter filter, double[] input)
    {
        double[] errors = output.Zip(input.Select(filter.Start()), (real, exact) => real - exact).ToArray()[10000..];
        double mean = errors.Average();
        return (mean, Math.Sqrt(errors.Average(error => (error - mean) * (error - mean))));
    }

    /// <summary>
    /// As a share of full scale, for the signs of the impulse response, reversed, in both polarities.
    /// </summary>
    private static double WorstCaseError(CmsisHeader header, double level)
    {
        double[] signs =
        [
            .. header
                .Linear.TimeResponse(Excitation.Impulse, 2000)
                .Select(point => point.Value < 0 ? -1.0 : 1)
                .Reverse(),
        ];
        double[] input =
        [
            .. signs
                .Concat(signs.Select(sign => -sign))
                .Select(sign => Math.Min(Math.Truncate(sign * level * header.FullScale), header.FullScale - 1)),
        ];
        return header.Run(input).Zip(input.Select(header.Linear.Start()), (real, exact) => Math.Abs(real - exact)).Max()
            / header.FullScale;
    }
}
