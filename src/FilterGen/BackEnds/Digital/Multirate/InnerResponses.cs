using FilterGen.BackEnds.Digital.Checks;
using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.BackEnds.Digital.Multirate;

/// <summary>The linear filters from a chain's input to the values inside it, up to a factor.</summary>
internal static class InnerResponses
{
    // A recursive kernel's responses are followed until they have fallen to this share, but for at most so many terms.
    private const double FadedShare = 1e-4;
    private const int MaxTerms = 1 << 12;

    /// <summary>Each value that has a worst case of its own, but for the chain's output.</summary>
    public static IEnumerable<(string Name, Equivalent Response)> Of(RateChain chain)
    {
        ImmutableArray<RatedFilter> before = [];
        foreach ((int index, RateKernel kernel) in chain.Kernels.Index())
        {
            bool isLast = index == chain.Kernels.Length - 1;
            IEnumerable<(string, RatedFilter)> ownOutput = isLast ? [] : [("output", kernel.Linear)];
            foreach ((string name, RatedFilter filter) in Inside(kernel).Concat(ownOutput))
            {
                yield return (Invariant($"step{index + 1}_{name}"), new(before.Add(filter)));
            }

            before = before.Add(kernel.Linear);
        }
    }

    /// <summary>A kernel without feedback has only a sum, whose worst case is that of its output.</summary>
    private static IEnumerable<(string, RatedFilter)> Inside(RateKernel kernel) =>
        kernel switch
        {
            AllpassKernel pair => [("words", WidestWord(pair))],
            SingleRateKernel single => Sums(single),
            _ => [],
        };

    /// <summary>The difference that a section multiplies is wider than its input and its output.</summary>
    private static RatedFilter WidestWord(AllpassKernel kernel)
    {
        double[] widest = kernel
            .Branches.SelectMany(branch => Differences(kernel, branch))
            .MaxBy(response => response.Sum(Math.Abs))!;

        // A decimator's branch takes every second input.
        IEnumerable<double> taps = kernel.Rate.Down == 2 ? widest.SelectMany(term => new[] { term, 0 }) : widest;
        return new(kernel.Rate with { Up = 1 }, new Fir([.. taps], kernel.Input.SampleRate));
    }

    private static IEnumerable<double[]> Differences(AllpassKernel kernel, ImmutableArray<long> branch)
    {
        double[] input = [1, .. new double[CountTerms(kernel) / 2]];
        foreach (double a in branch.Select(whole => Math.ScaleB(whole, -kernel.CoefficientBits)))
        {
            double[] output = [.. input.Select(new Cascade([new Section(a, 1, 0, a, 0)], SampleRate: 1).Start())];
            yield return [.. input.Zip(output.Prepend(0), (now, before) => now - before)];
            input = output;
        }
    }

    private static IEnumerable<(string, RatedFilter)> Sums(SingleRateKernel kernel)
    {
        FixedPointFilter filter = kernel.Filter;
        int[] nodes = WorstCases.Sums(filter.Datapath);
        string[] names = filter.Datapath.NodeNames();
        RatedFilter Rated(double[] taps) =>
            new(kernel.Rate with { Down = 1 }, new Fir([.. taps], kernel.Linear.Filter.SampleRate));

        return nodes.Zip(WorstCases.ImpulseResponses(filter, nodes, CountTerms(kernel)), (node, response) =>
            (names[node], Rated(response))
        );
    }

    private static int CountTerms(RateKernel kernel) =>
        (int)Math.Min(kernel.Linear.Filter.CountSamplesToDecay(FadedShare) + 1, MaxTerms);
}
