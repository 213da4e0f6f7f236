using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.C.Costs;

/// <summary>How a core computes a convolution.</summary>
/// <param name="Outputs">How many at a time.</param>
/// <param name="IsPaired">
/// Whether each multiply takes two neighbouring taps. Otherwise it takes one, with any mirrored samples added first.
/// </param>
/// <param name="Price">For a sample.</param>
internal sealed record ConvolutionLoop(int Outputs, bool IsPaired, double Price)
{
    private const int PairedBits = 16;
    private const int MinTerms = 4;

    // Storing a sample twice, and finding its place in the ring.
    private const double RingAdds = 4;

    /// <summary>Null for a datapath without one.</summary>
    public static ConvolutionLoop? Of(ProcessorCosts costs, KernelChain chain)
    {
        if (chain.Front.OfType<ConvolutionKernel>().SingleOrDefault() is not { } kernel)
        {
            return null;
        }

        (Convolution sum, bool isWide) = (kernel.Sum, kernel.Output.Range.Bits > costs.RegisterBits);
        int most = chain.Delay > 0 || sum.Terms.Count() < MinTerms ? 1 : costs.Style.FirOutputs,
            streams = sum.Symmetry == 0 ? 1 : 2;

        // Each output holds its sum and a sample of each stream in registers. The most are for the core's best kernel.
        int room = costs.DualMultiplyAdd is null ? 3 * most : (2 * most) - 1,
            outputs = Math.Clamp(room / (streams + (isWide ? 2 : 1)), 1, most);
        double Ring(int together) => (2 * costs.Spill) + (RingAdds * costs.Add / together);
        double product = isWide
            ? costs.LongMultiplyAdd
            : costs.Multiply + (costs.RoundedMultiplyAdd <= costs.RoundedMultiply ? 0 : costs.Add);
        double turn = costs.Style.IsCompact ? costs.Branch : 0,
            sampleLoad = costs.Limbs?.Bits == PairedBits ? 2 * costs.Spill : costs.Spill;
        var folded = new ConvolutionLoop(
            outputs,
            false,
            Ring(outputs)
                + sum.Terms.Sum(term =>
                    turn
                    + product
                    + (term.Mirror is null ? 0 : costs.Add)
                    + ((costs.Spill + ((term.Mirror is null ? 1 : 2) * sampleLoad)) / outputs)
                )
        );
        return
            costs.DualMultiplyAdd is { } dual
            && most > 1
            && !isWide
            && chain.SampleBits <= PairedBits
            && sum.TapBits <= PairedBits
            && Ring(most) + ((sum.Taps.Length + 1) / 2 * (dual + (3 * costs.Spill / most))) is var paired
            && paired < folded.Price
            ? new(most, true, paired)
            : folded;
    }
}
