using System.Numerics;
using FilterGen.FixedPoint.Graph;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Hdl.Programs;

/// <summary>The one format of all weights of a program.</summary>
/// <param name="InputShift">The input is stored times 2 to this power, where it needs smaller weights.</param>
/// <param name="FractionBits">A weight stands for its value over 2 to this power.</param>
/// <param name="Range">The range of the weights.</param>
internal readonly record struct WeightFormat(int InputShift, int FractionBits, ValueRange Range)
{
    // The bias that rounds a product has a top bit and at least one other.
    private const int MinFractionBits = 2;
    private const int MinWeightBits = 2;
    private const int DigitsInAComment = 12;

    /// <summary>The format with the narrowest weights.</summary>
    /// <param name="products">What it must hold.</param>
    /// <param name="spareBits">How much wider a stored word is than the input.</param>
    public static WeightFormat Choose(WordProduct[] products, int spareBits) =>
        Enumerable
            .Range(0, spareBits + 1)
            .Select(inputShift => For(products, inputShift))
            .MinBy(candidate => candidate.Range.Bits);

    /// <summary>
    /// The instruction that adds a term. To subtract a product that is rounded down, add its negative rounded up; a tie
    /// to nearest turns the same way.
    /// </summary>
    /// <param name="term">What to add.</param>
    /// <param name="slot">Where its word is.</param>
    /// <param name="wordName">What the comment calls that word.</param>
    public Instruction Encode(WordProduct term, int slot, string wordName)
    {
        BigInteger weight = term.Weight(FractionBits, InputShift);
        bool isRounded = BigInteger.TrailingZeroCount(weight) < FractionBits;
        double magnitude = Math.Abs(Math.ScaleB((double)term.Factor, -term.Shift));
        char sign = weight < 0 ? '-' : '+';
        string factor = magnitude == 1 ? "" : $" * {Quantity.Rounded(magnitude, DigitsInAComment)}";
        string word = term.Age switch
        {
            0 => wordName,
            1 => $"previous {wordName}",
            _ => Invariant($"{wordName} of {term.Age} samples ago"),
        };
        return new(weight, slot, term.Age)
        {
            AddsHalf = isRounded && (term.RoundsToNearest ^ term.IsNegated),
            AddsRest = isRounded && term.IsNegated,
            Comment = $"{sign} {word}{factor}",
        };
    }

    private static WeightFormat For(WordProduct[] products, int inputShift)
    {
        int fractionBits = products
            .Select(product => product.FractionBitsNeeded(inputShift))
            .Append(MinFractionBits)
            .Max();
        ValueRange range = products
            .Select(product => product.Weight(fractionBits, inputShift))
            .Aggregate(ValueRange.OfBits(MinWeightBits), (all, weight) => all.Union(new(weight, weight)));
        return new(inputShift, fractionBits, range);
    }
}
