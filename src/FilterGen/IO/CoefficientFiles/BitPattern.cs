using System.Globalization;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>A word that is written in hexadecimal or binary, with no sign, prefix or point.</summary>
/// <param name="Value">The word as an unsigned number.</param>
/// <param name="Bits">How many bits its digits spell, with any leading zeros.</param>
internal readonly record struct BitPattern(ulong Value, int Bits)
{
    public const int MaxBits = 64;

    public static int BitsPerDigit(int radix) => radix == 16 ? 4 : 1;

    /// <summary>Reads digits in radix 16 or 2. Returns null for other text, and for too many digits.</summary>
    public static BitPattern? Parse(string digits, int radix)
    {
        int bits = digits.Length * BitsPerDigit(radix);
        NumberStyles style = radix == 16 ? NumberStyles.AllowHexSpecifier : NumberStyles.AllowBinarySpecifier;
        if (bits > MaxBits || !ulong.TryParse(digits, style, CultureInfo.InvariantCulture, out ulong value))
        {
            return null;
        }

        return new BitPattern(value, bits);
    }

    /// <summary>Reads the low <paramref name="width"/> bits as two's complement.</summary>
    public long SignExtend(int width) => (long)(Value << (MaxBits - width)) >> (MaxBits - width);

    /// <summary>Whether any bits above a word of this width are all zeros or all copies of its sign.</summary>
    public bool Fits(int width) => width >= Bits || Value >> width == 0 || SignExtend(Bits) == SignExtend(width);
}
