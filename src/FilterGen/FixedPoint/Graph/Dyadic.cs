namespace FilterGen.FixedPoint.Graph;

/// <summary>
/// Helpers for coefficients, which are dyadic rationals m / 2^k held exactly in doubles. Each is a whole number, which
/// costs only additions, plus a fraction within one half, whose bits fit a 32-bit constant.
/// </summary>
internal static class Dyadic
{
    /// <summary>The width of the constant in a product, with its sign.</summary>
    public const int ConstantBits = 32;

    /// <summary>The longest shift of a 64-bit word that can still round.</summary>
    public const int MaxFractionBits = 62;

    private const int MantissaBits = 53;

    /// <summary>The nearest whole number; of two, the one nearer zero.</summary>
    public static double NearestInteger(double value) => Math.CopySign(Math.Ceiling(Math.Abs(value) - 0.5), value);

    /// <summary>Rounds to so many fraction bits, or to as many as leave the fraction a 32-bit constant.</summary>
    public static double Round(double value, int fractionBits, MidpointRounding direction = MidpointRounding.ToEven)
    {
        double fraction = value - NearestInteger(value);
        if (fraction != 0)
        {
            int bitsThatFit = Math.Min(ConstantBits - 2 - Math.ILogB(fraction), MaxFractionBits);
            fractionBits = Math.Min(fractionBits, bitsThatFit);
        }

        return Math.ScaleB(Math.Round(Math.ScaleB(value, fractionBits), direction), -fractionBits);
    }

    /// <summary>The value rounded down and rounded up, at each number of fraction bits from 0 to a limit.</summary>
    public static IEnumerable<double> Roundings(double value, int maxFractionBits)
    {
        for (int bits = 0; bits <= Math.Max(maxFractionBits, 0); bits++)
        {
            yield return Round(value, bits, MidpointRounding.ToNegativeInfinity);
            yield return Round(value, bits, MidpointRounding.ToPositiveInfinity);
        }
    }

    /// <summary>Whether a value's fraction fits the constant and the shift of a product.</summary>
    public static bool IsRepresentable(double value) => value == Round(value, MaxFractionBits);

    /// <summary>The number of fraction bits, up to the last that is set: 2 for 0.75, and -1 for 6.</summary>
    public static int FractionBits(double value) => value == 0 ? 0 : SignificantBits(value) - 1 - Math.ILogB(value);

    /// <summary>The number of bits from the first set one to the last.</summary>
    public static int SignificantBits(double value) =>
        value == 0 ? 0 : MantissaBits - (int)long.TrailingZeroCount(Mantissa(value));

    /// <summary>
    /// The fewest powers of two that add or subtract to the value: the weight of its canonical signed-digit form.
    /// </summary>
    public static int CsdWeight(double value)
    {
        if (value == 0)
        {
            return 0;
        }

        // The canonical form of m has a digit for each bit in which 3 m differs from m.
        long mantissa = Mantissa(value);
        return (int)long.PopCount((3 * mantissa) ^ mantissa);
    }

    /// <summary>The fewest terms Sign 2^Place that add up to a positive whole number, from the lowest.</summary>
    public static IEnumerable<(int Place, int Sign)> SignedDigits(long value)
    {
        for (int place = 0; value != 0; place++, value >>= 1)
        {
            if ((value & 1) == 1)
            {
                // A run of ones is shorter as a difference. For 3, though, 2 + 1 is as short and has the smaller lead.
                int sign = (value & 3) == 3 && value != 3 ? -1 : 1;
                value -= sign;
                yield return (place, sign);
            }
        }
    }

    /// <summary>The magnitude without its factors of two.</summary>
    public static long OddPart(long value) => Math.Abs(value >> (int)long.TrailingZeroCount(value));

    private static long Mantissa(double value) =>
        (long)Math.ScaleB(Math.Abs(value), MantissaBits - 1 - Math.ILogB(value));
}
