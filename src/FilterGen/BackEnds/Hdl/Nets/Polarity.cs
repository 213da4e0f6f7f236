using FilterGen.BackEnds.Hdl.Devices;

namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>
/// Says which nets hold their ones' complement. An iCE40's carry chain cannot invert an input, so a subtraction takes a
/// second row of LUTs unless its subtrahend arrives inverted. An adder's own LUTs can give its sum either way, though,
/// and not (not a + b) is a - b.
/// </summary>
internal static class Polarity
{
    public static void Assign(Logic logic, Fpga fpga)
    {
        if (fpga.Prices.ChargesForInverters)
        {
            PolarityColouring.Apply(logic);
        }

        if (fpga.Device is not null)
        {
            SeparateChainedSums(logic);
        }
    }

    /// <summary>Whether an adder's carry chain takes the complement of this operand.</summary>
    public static bool TakesComplement(Net reader, Operand operand)
    {
        if (!reader.IsSum)
        {
            return reader.Gate == Gate.Negate;
        }

        bool isSubtrahend = reader.Gate == Gate.Subtract && operand != reader.A;
        return isSubtrahend ^ reader.IsFlipped;
    }

    /// <summary>Whether a carry chain takes an operand in a polarity that the net's own cells do not give.</summary>
    public static bool NeedsInverter(Logic logic, Net reader, Operand operand)
    {
        bool entersCarryChain = reader.IsAdder && operand != reader.When;
        return entersCarryChain && TakesComplement(reader, operand) != GivesComplement(logic, operand.Net);
    }

    /// <summary>Whether a net ends in LUTs of its own, which give either polarity for nothing.</summary>
    public static bool InvertsForFree(Net net) =>
        net.IsAdder || net.When is not null || net.Macro is { InvertsForFree: true };

    private static bool GivesComplement(Logic logic, Net net)
    {
        if (net.IsSettled)
        {
            return net.IsInverted;
        }

        return InvertsForFree(net) && logic.Uses[net].All(use => WantsComplement(use.Reader, use.Operand));
    }

    private static bool WantsComplement(Net reader, Operand operand) =>
        reader.Gate == Gate.Register ? reader.IsInverted : TakesComplement(reader, operand);

    /// <summary>
    /// Yosys would merge two adders into a carry-save tree, which takes half as many LUTs again. An inversion between
    /// them stops that.
    /// </summary>
    private static void SeparateChainedSums(Logic logic)
    {
        foreach (Net sum in logic.Nets.Where(net => net is { IsSum: true, When: null, IsFlipped: false }))
        {
            sum.IsInverted = FeedsOneSumDirectly(logic, sum);
        }
    }

    private static bool FeedsOneSumDirectly(Logic logic, Net net)
    {
        if (logic.Uses[net].ToArray() is not [(Net reader, Operand operand)])
        {
            return false;
        }

        bool isInvertedByReader = reader.IsFlipped && reader.A == operand;
        return reader.IsSum && operand.IsWhole && !isInvertedByReader;
    }
}
