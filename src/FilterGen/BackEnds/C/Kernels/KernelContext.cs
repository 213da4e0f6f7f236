using FilterGen.BackEnds.C.Expressions;
using FilterGen.BackEnds.C.Prices;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.C.Kernels;

/// <summary>What a kernel is planned for.</summary>
/// <param name="Prices">The processor's prices.</param>
/// <param name="Layout">How its C is laid out.</param>
/// <param name="Chain">The whole filter.</param>
internal sealed record KernelContext(ProcessorPrices Prices, CodeLayout Layout, KernelChain Chain)
{
    // Moving on to the next place in a ring takes a load, a comparison, a choice, an add and a store.
    private const double RingAdds = 3;
    private const double RingSpills = 2;

    /// <summary>The price of replacing the oldest value in a ring, and of moving on.</summary>
    public double RingPrice(CType type) => (RingAdds * Prices.Add) + ((RingSpills + (2 * Words(type))) * Prices.Spill);

    public int Words(CType type) => type.Bits > Prices.WordBits ? 2 : 1;
}
