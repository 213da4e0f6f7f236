using FilterGen.BackEnds.C.Prices;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.C.Kernels;

/// <summary>How a processor goes through the taps of a convolution.</summary>
/// <param name="Outputs">How many outputs it computes at a time.</param>
/// <param name="IsPaired">
/// Whether each multiply takes two neighbouring taps. Otherwise it takes one, with any mirrored samples added first.
/// </param>
/// <param name="Price">The cost of a sample.</param>
internal sealed record ConvolutionLoop(int Outputs, bool IsPaired, double Price)
{
    private const int HalfWordBits = 16;

    // With fewer products than this, the outputs are computed one at a time.
    private const int MinTermsForBlocks = 4;

    // Finding a sample's place in the ring takes about so many adds.
    private const double RingAdds = 4;

    public int TapsPerMultiply => IsPaired ? 2 : 1;

    /// <summary>Chooses the cheaper of the folded and the paired loop.</summary>
    public static ConvolutionLoop Choose(ConvolutionKernel kernel, KernelContext context)
    {
        // Only the first kernel has a block of inputs at hand.
        bool takesBlocks = context.Chain.Front[0] == kernel && kernel.Sum.Terms.Count() >= MinTermsForBlocks;
        int maxOutputs = takesBlocks ? context.Layout.MaxFirOutputs : 1;
        ConvolutionLoop folded = Folded(kernel, context, maxOutputs);
        ConvolutionLoop? paired = Paired(kernel, context.Prices, maxOutputs);
        return paired is not null && paired.Price < folded.Price ? paired : folded;
    }

    private static ConvolutionLoop Folded(ConvolutionKernel kernel, KernelContext context, int maxOutputs)
    {
        ProcessorPrices prices = context.Prices;
        int outputs = FoldedOutputs(kernel, prices, maxOutputs);

        double wordMultiplyAdd = prices.Multiply + (prices.AccumulatesForFree ? 0 : prices.Add);
        double multiplyAdd = HasWideSum(kernel, prices) ? prices.LongMultiplyAdd : wordMultiplyAdd;

        // Compact code is not unrolled, so it branches for each tap.
        double branch = context.Layout.IsCompact ? prices.Branch : 0;

        // A processor with 16-bit limbs, such as a Cortex-M0, takes two instructions to load a signed sample.
        double sampleLoad = prices.Limbs?.Bits == HalfWordBits ? 2 * prices.Spill : prices.Spill;

        double PriceOf(TapTerm term, int step)
        {
            double fold = term.Mirror is null ? 0 : prices.Add;
            int samples = term.Mirror is null ? 1 : 2;

            // The outputs of a block share the loads of the tap, and of those samples that the last term read too.
            double loads = (prices.Spill + (Math.Min(step, outputs) * samples * sampleLoad)) / outputs;
            return branch + multiplyAdd + fold + loads;
        }

        TapTerm[] terms = [.. kernel.Sum.Terms];
        double total = terms.Select((term, i) => PriceOf(term, i == 0 ? 1 : term.Delay - terms[i - 1].Delay)).Sum();
        return new(outputs, IsPaired: false, RingPrice(prices, outputs) + total);
    }

    /// <summary>How many outputs of a folded loop fit the registers.</summary>
    private static int FoldedOutputs(ConvolutionKernel kernel, ProcessorPrices prices, int maxOutputs)
    {
        // The layout's limit is for the processor's best loop, so it implies how many registers there are.
        int registers = prices.DualMultiplyAdd is null ? 3 * maxOutputs : (2 * maxOutputs) - 1;

        // Each output holds its sum, and a sample from each end of the taps that it reads.
        int sumWords = HasWideSum(kernel, prices) ? 2 : 1;
        int samples = kernel.Sum.Symmetry == 0 ? 1 : 2;

        // Where every second tap is zero, a sample is read at every second step, so one less is held at each end.
        TapTerm[] terms = [.. kernel.Sum.Terms.Where(term => term.Mirror is not null)];
        bool skipsSamples = terms.Length > 1 && terms.All(term => (term.Delay - terms[0].Delay) % 2 == 0);
        int freed = skipsSamples ? samples : 0;
        return Math.Clamp((registers + freed) / (samples + sumWords), 1, maxOutputs);
    }

    /// <summary>The loop of dual multiplies; null where the processor has none, or the words are too wide.</summary>
    private static ConvolutionLoop? Paired(ConvolutionKernel kernel, ProcessorPrices prices, int outputs)
    {
        bool fitsHalfWords = kernel.Input.Range.Bits <= HalfWordBits && kernel.Sum.TapBits <= HalfWordBits;
        if (prices.DualMultiplyAdd is not { } dual || outputs == 1 || !fitsHalfWords || HasWideSum(kernel, prices))
        {
            return null;
        }

        // For each pair of taps, a block loads that pair and two new pairs of samples.
        double pairPrice = dual + (3 * prices.Spill / outputs);
        int pairs = (kernel.Sum.Taps.Length + 1) / 2;
        return new(outputs, IsPaired: true, RingPrice(prices, outputs) + (pairs * pairPrice));
    }

    /// <summary>Each sample is stored twice, and a block finds its place in the ring once.</summary>
    private static double RingPrice(ProcessorPrices prices, int outputs) =>
        (2 * prices.Spill) + (RingAdds * prices.Add / outputs);

    private static bool HasWideSum(ConvolutionKernel kernel, ProcessorPrices prices) =>
        kernel.Output.Range.Bits > prices.WordBits;
}
