using System.Globalization;
using System.Numerics;
using FilterGen.Diagnostics;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>
/// Reads the whole numbers of a .coe file. Decimal ones carry a sign; hexadecimal and binary ones are two's complement,
/// so their signs depend on the width of the word.
/// </summary>
internal static class CoeCodes
{
    public const int MaxBits = BitPattern.MaxBits;

    private const int BitsPerHexDigit = 4;
    private const string WidthRemedy = "Add the line \"Coefficient_Width = N;\", with the number of bits.";

    /// <summary>Returns the signed codes, and their width if the file states it or its digits show it.</summary>
    public static (ImmutableArray<long> Codes, int? Width) Decode(
        List<SourceText> values,
        int radix,
        int? statedWidth,
        CoeWarnings warnings
    )
    {
        if (radix == 10)
        {
            return ([.. values.Select(value => ParseDecimal(value, statedWidth ?? MaxBits))], statedWidth);
        }

        Word[] words = [.. values.Select(value => ParseWord(value, radix))];
        if (statedWidth is { } width)
        {
            return ([.. words.Select(word => DecodeAtWidth(word, width))], width);
        }

        return DecodeAtWrittenWidth(words, warnings);
    }

    private static long ParseDecimal(SourceText value, int width)
    {
        if (!long.TryParse(value.Text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long code))
        {
            throw value.Origin.Error(
                $"{value.Quoted} is not a decimal number of up to 64 bits. Correct it, or the radix."
            );
        }

        long signBits = code >> (width - 1);
        if (signBits is not (0 or -1))
        {
            throw DoesNotFitError(value, width);
        }

        return code;
    }

    private static Word ParseWord(SourceText value, int radix)
    {
        if (BitPattern.Parse(value.Text, radix) is not { } pattern)
        {
            throw value.Origin.Error(
                Invariant($"{value.Quoted} is not a number of up to {MaxBits} bits in radix {radix}. ")
                    + "Write two's complement with no sign, prefix or point, or correct the radix."
            );
        }

        return new Word(value, pattern);
    }

    private static long DecodeAtWidth(Word word, int width)
    {
        if (!word.Pattern.Fits(width))
        {
            throw DoesNotFitError(word.Source, width);
        }

        return word.Pattern.SignExtend(width);
    }

    /// <summary>Takes each word to be as wide as its digits.</summary>
    private static (ImmutableArray<long> Codes, int? Width) DecodeAtWrittenWidth(Word[] words, CoeWarnings warnings)
    {
        int firstWidth = words[0].Pattern.Bits;
        bool haveOneWidth = words.All(word => word.Pattern.Bits == firstWidth);
        if (!haveOneWidth && Array.Find(words, word => word.CodeAsWritten < 0) is { } doubtful)
        {
            throw doubtful.Source.Origin.Error(
                $"{doubtful.Source.Quoted} may be positive or negative, "
                    + $"since the values differ in length and the file gives no width. {WidthRemedy}"
            );
        }

        ImmutableArray<long> codes = [.. words.Select(word => word.CodeAsWritten)];
        WarnOfNarrowerWord(words, codes, warnings);
        return (codes, haveOneWidth ? firstWidth : null);
    }

    /// <summary>
    /// Five digits hold an 18-bit word, whose small negative taps then pass for huge positive ones and make the list
    /// jump. This warns if the list is much smoother when its highest used bit is taken for the sign.
    /// </summary>
    private static void WarnOfNarrowerWord(Word[] words, ImmutableArray<long> codes, CoeWarnings warnings)
    {
        ulong largestValue = words.Max(word => word.Pattern.Value);
        int usedBits = BitOperations.Log2(largestValue) + 1;
        bool mayBeNarrower = codes.Min() >= 0 && usedBits > BitsPerHexDigit && usedBits % BitsPerHexDigit != 0;
        if (!mayBeNarrower)
        {
            return;
        }

        IEnumerable<long> narrowerCodes = words.Select(word => word.Pattern.SignExtend(usedBits));
        if (TotalVariation(narrowerCodes) < TotalVariation(codes) / 2)
        {
            SourceText largest = words.First(word => word.Pattern.Value == largestValue).Source;
            warnings.Add(
                largest.Origin,
                Invariant($"{largest.Quoted} was read as positive, but is negative if the words have {usedBits} bits. ")
                    + WidthRemedy
            );
        }
    }

    /// <summary>The sum of the steps between neighbours, starting and ending at 0.</summary>
    private static double TotalVariation(IEnumerable<long> codes) =>
        codes.Prepend(0).Zip(codes.Append(0), (from, to) => Math.Abs((double)to - from)).Sum();

    private static InvalidInputException DoesNotFitError(SourceText value, int width) =>
        value.Origin.Error(
            Invariant($"{value.Quoted} does not fit a signed word of {width} bits. Correct it, or Coefficient_Width.")
        );

    /// <summary>A bit pattern and its place in the file.</summary>
    private sealed record Word(SourceText Source, BitPattern Pattern)
    {
        public long CodeAsWritten => Pattern.SignExtend(Pattern.Bits);
    }
}
