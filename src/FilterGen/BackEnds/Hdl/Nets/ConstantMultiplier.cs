using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>Builds all of a core's products by constants, some in DSP blocks and the rest from adders.</summary>
internal sealed class ConstantMultiplier
{
    private readonly Multipliers _multipliers;
    private readonly HashSet<ConstantProduct> _inBlocks;

    private ConstantMultiplier(Multipliers multipliers, HashSet<ConstantProduct> inBlocks)
    {
        _multipliers = multipliers;
        _inBlocks = inBlocks;
    }

    /// <summary>Decides which of a core's products get DSP blocks.</summary>
    public static ConstantMultiplier Plan(
        LogicBuilder builder,
        LogicOptions options,
        IEnumerable<ConstantProduct> products
    )
    {
        HashSet<ConstantProduct> inBlocks = options switch
        {
            { UsesOnlyAdders: true } => [],
            { Fpga.Device: { } device } => ShareOutBlocks(device, products),
            _ => [.. products],
        };
        return new(new Multipliers(builder, options.Fpga.Device), inBlocks);
    }

    /// <summary>Builds multiples of a value, and returns them by their odd factor, 1 included.</summary>
    /// <param name="source">The value, as it was given to <see cref="Plan"/>.</param>
    /// <param name="value">Where it is in the logic.</param>
    /// <param name="name">The stem of the new nets' names.</param>
    /// <param name="odds">The factors.</param>
    public Dictionary<long, Term> Build(Multiplicand source, Term value, string name, IEnumerable<long> odds)
    {
        ILookup<bool, long> byUseOfBlocks = odds.ToLookup(odd => _inBlocks.Contains(new(source, odd)));

        // The value's sign and low zeros are only wiring, so they are applied after the multiply.
        Operand bare = value.Operand with { Up = 0 };
        Dictionary<long, Term> multiples = _multipliers.ByShiftsAndAdds(name, bare, byUseOfBlocks[false]);
        foreach (long odd in byUseOfBlocks[true])
        {
            multiples[odd] = _multipliers.ByConstant(Invariant($"{name}_times{odd}"), bare, odd);
        }

        Term WithSignAndZeros(Term multiple) => (value.IsNegated ? -multiple : multiple) << value.Operand.Up;
        return multiples.ToDictionary(entry => entry.Key, entry => WithSignAndZeros(entry.Value));
    }

    /// <summary>The blocks go to the products that would take the most adders.</summary>
    private static HashSet<ConstantProduct> ShareOutBlocks(Device device, IEnumerable<ConstantProduct> products)
    {
        int blocksLeft = device.DspBlocks;
        HashSet<ConstantProduct> chosen = [];
        foreach (ConstantProduct product in products.OrderByDescending(product => Dyadic.CsdWeight(product.Odd)))
        {
            int constantBits = new ValueRange(product.Odd, product.Odd).Bits;
            int blocks = Multipliers.CountBlocks(device, product.Source.Bits, constantBits);

            // Joining the blocks takes adders too, so use no more blocks than the constant has digits.
            if (blocks <= blocksLeft && blocks <= Dyadic.CsdWeight(product.Odd))
            {
                chosen.Add(product);
                blocksLeft -= blocks;
            }
        }

        return chosen;
    }
}
