using System.Numerics;

namespace FilterGen.Numerics;

/// <summary>
/// A function's value at a point, Value e^LogScale, and its derivative there, Slope e^LogScale. The separate scale lets
/// cosh of a long line and exp of its negative meet in one formula, where doubles would overflow and underflow.
/// </summary>
internal readonly record struct Jet(Complex Value, Complex Slope, double LogScale = 0)
{
    // Where the real part of its argument passes this, a hyperbolic function is one exponential.
    private const double LargeLog = 40;

    // A Value above this, or below its inverse, is moved into the scale.
    private const double MaxMantissa = 1e100;

    /// <summary>The value as one number, which may be zero or infinite.</summary>
    public Complex UnscaledValue => LogScale == 0 ? Value : Value * Math.Exp(LogScale);

    public double LogMagnitude => Math.Log(Value.Magnitude) + LogScale;

    /// <summary>f'/f.</summary>
    public Complex LogSlope => Slope / Value;

    public Complex Log => new(LogMagnitude, Value.Phase);

    public static implicit operator Jet(double constant) => new(constant, 0);

    public static Jet operator -(Jet a) => new(-a.Value, -a.Slope, a.LogScale);

    public static Jet operator +(Jet a, Jet b)
    {
        (Jet large, Jet small) = a.LogScale >= b.LogScale ? (a, b) : (b, a);
        double ratio = small.LogScale == large.LogScale ? 1 : Math.Exp(small.LogScale - large.LogScale);

        // The scale of a zero means nothing, and must not make the other term underflow.
        if (large.Value == 0 && ratio < 1 / MaxMantissa)
        {
            return small;
        }

        return new(large.Value + (small.Value * ratio), large.Slope + (small.Slope * ratio), large.LogScale);
    }

    public static Jet operator -(Jet a, Jet b) => a + -b;

    public static Jet operator *(Jet a, Jet b) =>
        Normalised(a.Value * b.Value, (a.Slope * b.Value) + (a.Value * b.Slope), a.LogScale + b.LogScale);

    public static Jet operator /(Jet a, Jet b)
    {
        if (b.Value == 0)
        {
            return new(a.Value == 0 ? double.NaN : a.Value, double.NaN, double.PositiveInfinity);
        }

        Complex inverse = 1 / b.Value;
        Complex quotient = a.Value * inverse;
        return Normalised(quotient, (a.Slope - (quotient * b.Slope)) * inverse, a.LogScale - b.LogScale);
    }

    /// <summary>The exponential of a number, given with its derivative.</summary>
    public static Jet Exp(Complex log, Complex logSlope)
    {
        (double sin, double cos) = Math.SinCos(log.Imaginary);
        var unit = new Complex(cos, sin);
        return new(unit, unit * logSlope, log.Real);
    }

    /// <summary>This times a constant.</summary>
    public Jet Times(Complex factor) => new(Value * factor, Slope * factor, LogScale);

    public Jet Exp()
    {
        Jet exponent = Unscaled();
        return double.IsFinite(exponent.Value.Real) ? Exp(exponent.Value, exponent.Slope) : new(double.NaN, double.NaN);
    }

    /// <summary>The power on the principal branch.</summary>
    public Jet Pow(double power)
    {
        if (power == 1)
        {
            return this;
        }

        // A power of zero is zero or infinite, which an infinite scale can express.
        if (Value == 0)
        {
            return new(1, double.NaN, power * double.NegativeInfinity);
        }

        return Exp(power * Log, power * LogSlope);
    }

    /// <summary>The square root on the principal branch.</summary>
    public Jet Sqrt()
    {
        Complex root = Complex.Sqrt(Value);
        return root == 0 ? new(0, double.NaN) : new(root, Slope / (2 * root), LogScale / 2);
    }

    public Jet Cosh() => Unscaled().Hyperbolic(sign: 1);

    public Jet Sinh() => Unscaled().Hyperbolic(sign: -1);

    public Jet Cos() => Times(Complex.ImaginaryOne).Cosh();

    public Jet Sin() => Times(Complex.ImaginaryOne).Sinh().Times(-Complex.ImaginaryOne);

    /// <summary>Makes a jet, with the size of a very large or very small value moved into its scale.</summary>
    private static Jet Normalised(Complex value, Complex slope, double logScale)
    {
        double size = Math.Abs(value.Real) + Math.Abs(value.Imaginary);
        return size is (> 1 / MaxMantissa and < MaxMantissa) or 0
            ? new(value, slope, logScale)
            : new(value / size, slope / size, logScale + Math.Log(size));
    }

    /// <summary>An equal jet whose LogScale is zero.</summary>
    private Jet Unscaled() => LogScale == 0 ? this : new Jet(Value, Slope).Times(Math.Exp(LogScale));

    /// <summary>(e^u + sign e^-u) / 2, where u is this jet, which must be unscaled.</summary>
    private Jet Hyperbolic(int sign)
    {
        if (Math.Abs(Value.Real) > LargeLog)
        {
            return Value.Real > 0 ? Exp().Times(0.5) : (-this).Exp().Times(0.5 * sign);
        }

        (double sin, double cos) = Math.SinCos(Value.Imaginary);
        double sinh = Math.Sinh(Value.Real);
        double cosh = Math.Cosh(Value.Real);
        var complexCosh = new Complex(cosh * cos, sinh * sin);
        var complexSinh = new Complex(sinh * cos, cosh * sin);
        return sign > 0 ? new(complexCosh, Slope * complexSinh) : new(complexSinh, Slope * complexCosh);
    }
}
