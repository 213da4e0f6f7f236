using FilterGen.Design.Rates;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.RateKernels;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Digital.Multirate;

/// <summary>One input through a chain's simulator, beside its linear filter in double precision.</summary>
/// <param name="Input">The input.</param>
/// <param name="Outputs">The simulator's.</param>
/// <param name="Linear">The linear filter's, in LSB of the output and limited to its range.</param>
/// <param name="Seen">The range that each of the chain's values took.</param>
internal sealed record RateRun(Stimulus Input, int[] Outputs, double[] Linear, ImmutableArray<ValueRange> Seen)
{
    public string Name => Input.Name;

    /// <summary>The greatest difference from the linear filter.</summary>
    public double PeakError { get; } = Outputs.Zip(Linear, (output, exact) => Math.Abs(output - exact)).Max();

    public static RateRun Of(RateChain chain, Equivalent linear, Stimulus input)
    {
        RateChainSimulator simulator = chain.Start(watchRanges: true);
        int[] outputs = simulator.Filter(input.Samples.AsSpan());
        return new(input, outputs, Saturated(chain, linear, input), [.. simulator.Seen]);
    }

    /// <summary>What a filter gives in the chain's place, in LSB of the output and limited to its range.</summary>
    public static double[] Saturated(RateChain chain, Equivalent filter, Stimulus input)
    {
        double inputLsb = Math.ScaleB(1, -chain.Input.FractionBits);
        double min = (double)chain.OutputRange.Min;
        double max = (double)chain.OutputRange.Max;
        IEnumerable<double> outputs = Through(filter, input.Samples.Select(sample => sample * inputLsb));
        return [.. outputs.Select(output => Math.Clamp(output, min, max))];
    }

    /// <summary>A filter's outputs from rest. Short blocks keep a large factor's work in the cache.</summary>
    public static IEnumerable<double> Through(Equivalent filter, IEnumerable<double> inputs)
    {
        const int BlockLength = 256;
        Func<IEnumerable<double>, List<double>> stages = filter.StartStages();
        return inputs.Chunk(BlockLength).SelectMany(stages);
    }
}
