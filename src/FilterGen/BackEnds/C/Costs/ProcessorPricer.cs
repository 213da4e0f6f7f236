using FilterGen.BackEnds.C.Expressions;
using FilterGen.BackEnds.C.Kernels;
using FilterGen.BackEnds.C.Prices;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.C.Costs;

/// <summary>Chooses the loop that takes samples through a chain, and prices a sample.</summary>
internal static class ProcessorPricer
{
    // Beside more arithmetic than this in a turn, going round the loop is not worth more flash.
    private const double MaxCostPerTurn = 320;

    // A block in registers crowds out the pointers and some values, at about so many spills for each sample.
    private const double CrowdingSpills = 2;

    public static CodePlan Plan(KernelChain chain, ProcessorPrices prices, CodeLayout layout)
    {
        ImmutableArray<CKernel> kernels = CKernelList.Plan(chain, prices, layout);
        Datapath datapath = chain.Graph.Datapath;
        var nodes = new NodePricer(chain.Graph, prices, layout);
        ImmutableArray<double> arithmetic =
        [
            .. kernels.Select(kernel => kernel.Price),
            .. datapath.Stages.Select(stage => stage.Nodes.Sum(nodes.Price)),
        ];
        int unroll = kernels.Any(kernel => kernel.IsHeavy) ? 1 : UnrollFor(arithmetic.Sum(), layout);

        int stateWords = datapath.Delays.Sum(nodes.Words);
        int constants = ConstantsInRegisters(datapath, prices);
        double spillsBySample = SpillsBySample(stateWords, constants, prices);
        double spillsBySection = SpillsBySection(stateWords, constants, unroll);
        bool goesBySection =
            layout.MayGoBySection
            && unroll > 1
            && spillsBySection < spillsBySample
            && PassesSingleWords(chain.Graph, prices);
        double spills = goesBySection ? spillsBySection : spillsBySample;

        int samplesPerTurn = kernels.Select(kernel => kernel.BlockLength).Append(unroll).Max();
        double overhead = LoopPrice(samplesPerTurn, prices) + (prices.Spill * spills);
        if (samplesPerTurn > unroll && (kernels.Length > 1 || stateWords > 0))
        {
            overhead = LoopPrice(samplesPerTurn, prices) + PriceAfterBlock(stateWords, constants, prices);
        }

        return new(kernels, unroll, goesBySection, new Cost(arithmetic, overhead));
    }

    /// <summary>The greatest power of two that keeps a turn of the loop short, up to the layout's limit.</summary>
    private static int UnrollFor(double costPerSample, CodeLayout layout)
    {
        const int MaxDoublings = 30;
        int doublings = Math.ILogB(MaxCostPerTurn / Math.Max(costPerSample, 1));
        return Math.Min(layout.MaxUnroll, 1 << Math.Clamp(doublings, 0, MaxDoublings));
    }

    /// <summary>The samples of a turn share its branch.</summary>
    private static double LoopPrice(int samplesPerTurn, ProcessorPrices prices)
    {
        double branch = Math.Min(prices.Branch, prices.Loop);
        return prices.Loop - (branch * (1 - (1.0 / samplesPerTurn)));
    }

    /// <summary>
    /// What follows a kernel that takes blocks has a loop of its own, through an array. It keeps nothing in registers.
    /// </summary>
    private static double PriceAfterBlock(int stateWords, int constants, ProcessorPrices prices) =>
        prices.Branch + (prices.Spill * (2 + (2 * stateWords) + constants));

    /// <summary>How many constants compete for registers. With limbs, each product pays to load its own.</summary>
    private static int ConstantsInRegisters(Datapath datapath, ProcessorPrices prices)
    {
        if (prices.Limbs is not null)
        {
            return 0;
        }

        return datapath
            .Nodes.Where(node => node.Operation == Operation.Multiply && Dyadic.CsdWeight(node.Constant) > 1)
            .DistinctBy(node => node.Constant)
            .Count();
    }

    /// <summary>For each sample, what has no register is loaded, and a state is stored as well.</summary>
    private static double SpillsBySample(int stateWords, int constants, ProcessorPrices prices)
    {
        double loads = Math.Max(stateWords + constants - prices.Registers, 0);
        double stores = Math.Max(stateWords - prices.Registers, 0);
        return loads + stores;
    }

    /// <summary>Once for each block, every state and constant is loaded, and every state is stored.</summary>
    private static double SpillsBySection(int stateWords, int constants, int unroll) =>
        CrowdingSpills + (((2.0 * stateWords) + constants) / unroll);

    /// <summary>Whether every named value fits a word, and each stage passes on one value, as a block needs.</summary>
    private static bool PassesSingleWords(GraphKernel graph, ProcessorPrices prices) =>
        graph
            .Proof.Ranges.Where((_, node) => graph.Datapath.Nodes[node].Name is not null)
            .All(range => range.Bits <= prices.WordBits)
        && graph.Datapath.Stages.All(stage => stage.Outputs.Length == 1);
}
