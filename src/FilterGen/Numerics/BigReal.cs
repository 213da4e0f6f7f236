using PeterO.Numbers;

namespace FilterGen.Numerics;

/// <summary>
/// A binary floating-point number of chosen precision. A result has the precision of its left operand.
/// </summary>
internal readonly struct BigReal
{
    private readonly EFloat _value;
    private readonly EContext _context;

    public BigReal(double value, int bits)
        : this(EFloat.FromDouble(value), EContext.ForPrecisionAndRounding(bits, ERounding.HalfEven)) { }

    private BigReal(EFloat value, EContext context)
    {
        _value = value;
        _context = context;
    }

    public int Bits => _context.Precision.ToInt32Checked();

    public int Sign => _value.Sign;

    /// <summary>log2 of the magnitude, to within one. Unlike <see cref="ToDouble"/> it cannot overflow.</summary>
    public double Exponent =>
        _value.IsZero
            ? double.NegativeInfinity
            : _value.Exponent.ToInt64Checked() + _value.UnsignedMantissa.GetUnsignedBitLengthAsInt64();

    public static BigReal operator +(BigReal a, BigReal b) => new(a._value.Add(b._value, a._context), a._context);

    public static BigReal operator -(BigReal a, BigReal b) => new(a._value.Subtract(b._value, a._context), a._context);

    public static BigReal operator *(BigReal a, BigReal b) => new(a._value.Multiply(b._value, a._context), a._context);

    public static BigReal operator /(BigReal a, BigReal b) => new(a._value.Divide(b._value, a._context), a._context);

    public static BigReal operator -(BigReal a) => new(a._value.Negate(), a._context);

    public static BigReal operator *(BigReal a, double b) => a * a.AtSamePrecision(b);

    public static BigReal operator /(BigReal a, double b) => a / a.AtSamePrecision(b);

    /// <summary>e^power to double accuracy, without a double's limit on range.</summary>
    public static BigReal Exp(double power, int bits)
    {
        int exponent = (int)Math.Round(power / Math.Log(2));
        var mantissa = new BigReal(Math.Exp(power - (exponent * Math.Log(2))), bits);
        return new(mantissa._value.ScaleByPowerOfTwo(exponent), mantissa._context);
    }

    /// <summary>Another number at this one's precision.</summary>
    public BigReal AtSamePrecision(double value) => new(EFloat.FromDouble(value), _context);

    public BigReal Abs() => new(_value.Abs(), _context);

    public BigReal Sqrt() => new(_value.Sqrt(_context), _context);

    public double ToDouble() => _value.ToDouble();
}
