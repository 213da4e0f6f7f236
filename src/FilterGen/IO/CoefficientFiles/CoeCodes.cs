using System.Globalization;
using System.Numerics;
using FilterGen.Diagnostics;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>Gives the whole numbers of a .coe file their signs.</summary>
internal static class CoeCodes
{
    public const int MaxBits = 64;

    private const string WidthRemedy = "Add the line \"Coefficient_Width = N;\", with the number of bits.";

    public static (ImmutableArray<long> Codes, int? Width) Decode(
        List<SourceText> words,
        int radix,
        int? width,
        Action<Origin, string> warn
    )
    {
        if (radix == 10)
        {
            return ([.. words.Select(word => Decimal(word, width ?? MaxBits))], width);
        }

        int bitsInDigit = radix == 16 ? 4 : 1;
        Word[] patterns = [.. words.Select(word => Pattern(word, radix, bitsInDigit))];
        if (width is { } stated)
        {
            return ([.. patterns.Select(word => word.Signed(stated))], width);
        }

        bool areAlike = patterns.All(word => word.Bits == patterns[0].Bits);
        if (!areAlike && Array.Find(patterns, word => word.Signed(word.Bits) < 0) is { } doubtful)
        {
            throw doubtful.Source.Origin.Error(
                $"{doubtful.Source.Quoted} may be positive or negative, "
                    + $"since the values differ in length and the file gives no width. {WidthRemedy}"
            );
        }

        ImmutableArray<long> codes = [.. patterns.Select(word => word.Signed(word.Bits))];
        WarnOfNarrowerWord(patterns, codes, warn);
        return (codes, areAlike ? patterns[0].Bits : null);
    }

    private static long Decimal(SourceText word, int width)
    {
        if (!long.TryParse(word.Text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long code))
        {
            throw word.Origin.Error(
                $"{word.Quoted} is not a decimal number of up to 64 bits. Correct it, or the radix."
            );
        }

        return code >> (width - 1) is 0 or -1 ? code : throw DoesNotFit(word, width);
    }

    private static Word Pattern(SourceText word, int radix, int bitsInDigit) =>
        word.Text.Length * bitsInDigit <= MaxBits
        && ulong.TryParse(
            word.Text,
            radix == 16 ? NumberStyles.AllowHexSpecifier : NumberStyles.AllowBinarySpecifier,
            CultureInfo.InvariantCulture,
            out ulong value
        )
            ? new(word, value, word.Text.Length * bitsInDigit)
            : throw word.Origin.Error(
                Invariant($"{word.Quoted} is not a number of up to {MaxBits} bits in radix {radix}. ")
                    + "Write two's complement with no sign, prefix or point, or correct the radix."
            );

    private static InvalidInputException DoesNotFit(SourceText word, int width) =>
        word.Origin.Error(
            Invariant($"{word.Quoted} does not fit a signed word of {width} bits. Correct it, or Coefficient_Width.")
        );

    /// <summary>
    /// Five digits hold an 18-bit word, whose small negative taps then pass for huge positive ones and make the list
    /// jump.
    /// </summary>
    private static void WarnOfNarrowerWord(Word[] patterns, ImmutableArray<long> codes, Action<Origin, string> warn)
    {
        Word largest = patterns.MaxBy(word => word.Value)!;
        int used = BitOperations.Log2(largest.Value) + 1;
        if (
            codes.Min() >= 0
            && used > 4
            && used % 4 != 0
            && Travel(patterns.Select(word => word.Signed(used))) < Travel(codes) / 2
        )
        {
            warn(
                largest.Source.Origin,
                Invariant($"{largest.Source.Quoted} was read as positive, ")
                    + Invariant($"but is negative if the words have {used} bits. {WidthRemedy}")
            );
        }

        static double Travel(IEnumerable<long> values) =>
            values.Prepend(0).Zip(values.Append(0), (from, to) => Math.Abs((double)to - from)).Sum();
    }

    private sealed record Word(SourceText Source, ulong Value, int Bits)
    {
        /// <summary>The digits above the word may be zeros or copies of its sign.</summary>
        public long Signed(int width)
        {
            long code = Extend(width);
            return width >= Bits || Value >> width == 0 || Extend(Bits) == code
                ? code
                : throw DoesNotFit(Source, width);
        }

        private long Extend(int width) => (long)(Value << (MaxBits - width)) >> (MaxBits - width);
    }
}
