using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Nets;

namespace FilterGen.BackEnds.Hdl.Submodules;

/// <summary>Builds sums of products of words that both vary, in DSP blocks while those last.</summary>
internal static class VariableProducts
{
    // A factor with no more bits than this is not worth a block.
    private const int MaxBitsInRows = 3;

    public static Term Sum(LogicBuilder builder, Device? device, IReadOnlyList<(Operand Word, Operand Weight)> factors)
    {
        int blocksLeft = device?.DspBlocks ?? 0;
        List<Term> products = [];
        foreach ((Operand word, Operand weight) in factors)
        {
            int blocks = Math.Min(word.Bits, weight.Bits) > MaxBitsInRows ? blocksLeft : 0;
            var multipliers = new Multipliers(builder, device is null ? null : device with { DspBlocks = blocks });
            string name = factors.Count == 1 ? "product" : Invariant($"product{products.Count}");
            products.Add(multipliers.ByVariable(name, word, weight));
            blocksLeft -= device is null
                ? 0
                : Math.Min(Multipliers.CountBlocks(device, word.Bits, weight.Bits), blocks);
        }

        return Tree(builder, "total", products);
    }

    /// <summary>Adds some terms in a balanced tree.</summary>
    public static Term Tree(LogicBuilder builder, string name, List<Term> terms)
    {
        while (terms.Count > 1)
        {
            string stem = terms.Count == 2 ? name : $"{name}_part";
            terms = [.. terms.Chunk(2).Select(pair => pair is [var a, var b] ? builder.Sum(stem, a, b) : pair[0])];
        }

        return terms[0];
    }
}
