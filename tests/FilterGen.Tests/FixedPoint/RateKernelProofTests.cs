using FilterGen.BackEnds.Digital.Multirate;
using FilterGen.FixedPoint.RateKernels;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.FixedPoint;

/// <summary>What each kind of rate kernel claims of itself, against what its simulator does.</summary>
public class RateKernelProofTests
{
    public static TheoryData<string> Names => [.. Kernels.Keys];

    /// <summary>Most drop so few bits that it matters which of them the taps, or a PDM input, leave fixed.</summary>
    private static Dictionary<string, RateKernel> Kernels { get; } =
        new()
        {
            ["FIR"] = new PolyphaseKernel(new(1, 2), Input(16), [301, -1777, 9001, 45], 14, 14),
            ["half-band up"] = new PolyphaseKernel(new(2, 1), Input(16), [-3, 0, 19, 32, 19, 0, -3], 5, 6),
            ["even taps"] = new PolyphaseKernel(new(3, 2), Input(16), [2, 4, 7, 6, 12, 3], 3, 3),
            ["PDM, even sum"] = new PolyphaseKernel(new(1, 8), Input(1), [1, 3, 5, 7, 7, 5, 3, 1], 5, 2),
            ["PDM, odd sum"] = new PolyphaseKernel(new(1, 8), Input(1), [1, 3, 5, 7, 5, 3, 1], 5, 2),
            ["PDM, halves"] = new PolyphaseKernel(new(1, 8), Input(1), [2, 6, 10, 14, 10, 6, 2], 5, 2),
            ["PDM, exact once full"] = new PolyphaseKernel(new(1, 2), Input(1), [1, 3, 5, 7, 7, 5, 3, 1], 5, 1),
            ["CIC on PDM, exact once full"] = new CicKernel(new(1, 8), Input(1), 3, 1),
            ["CIC up"] = new CicKernel(new(2, 1), Input(16), 4, 3),
            ["CIC up by 6"] = new CicKernel(new(6, 1), Input(16), 3, 2),
            ["CIC down"] = new CicKernel(new(1, 5), Input(16), 3, 2),
            ["CIC on PDM"] = new CicKernel(new(1, 8), Input(1), 3, 2),
            ["all-pass down"] = new AllpassKernel(new(1, 2), Input(16), [3001, 11003, 20011, 29009], 15, 1, 2),
            ["all-pass up"] = new AllpassKernel(new(2, 1), Input(16), [3001, 11003, 20011], 15, 2, 2),
        };

    [Theory]
    [MemberData(nameof(Names))]
    public void TheErrorHasThePredictedOffsetAndVarianceAndKeepsItsBound(string name)
    {
        RateKernel kernel = Kernels[name];
        var random = new Random(1);
        long Next() => kernel.Input.Range.Max == 1 ? (2 * random.Next(2)) - 1 : random.Next(-32768, 32768);
        long[] inputs = [.. Enumerable.Range(0, 20000 * kernel.Rate.Down).Select(_ => Next())];
        double scale = Math.ScaleB(1, kernel.Output.FractionBits - kernel.Input.FractionBits);
        List<long> outputs = [];

        kernel.Start(watchRanges: false).Process(inputs, outputs);

        IEnumerable<double> exact = RateRun.Through(new([kernel.Linear]), inputs.Select(input => scale * input));
        double[] errors = [.. outputs.Zip(exact, (output, linear) => output - linear)];
        double mean = errors.Average();
        Assert.Equal(kernel.Error.Mean, mean, 0.015);
        Assert.Equal(kernel.Error.Variance, errors.Average(error => Math.Pow(error - mean, 2)), 0.006);
        Assert.InRange(errors.Max(Math.Abs), 0, kernel.Error.Bound + 1e-9);
    }

    /// <summary>Impulse responses bound each branch's words, and a worst case shows that the bound is tight.</summary>
    [Theory]
    [InlineData(1, 2, 5)]
    [InlineData(2, 1, 5)]
    [InlineData(1, 2, 2)]
    [InlineData(2, 1, 1)]
    public void AnAllpassPairsWorstCasesReachItsRanges(int up, int down, int sections)
    {
        RateChain chain = new HandChain().Allpass(up, down, sections).Chain;

        double[] reached = new double[chain.Values.Count()];
        foreach (var stimulus in new RateStimuli(chain, 2000).All(8000))
        {
            RateRun run = RateRun.Of(chain, chain.ToLinear(), stimulus);
            reached = [.. reached.Zip(run.Seen, (most, seen) => Math.Max(most, seen.Magnitude))];
        }

        Assert.All(reached.Zip(chain.Values), pair =>
            Assert.InRange(pair.First / pair.Second.Range.Magnitude, 0.999, 1)
        );
    }

    private static RateSignal Input(int bits) => RateSignal.Input(48000, bits, 16);
}
