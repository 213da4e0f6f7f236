using System.Numerics;

namespace FilterGen.Numerics;

/// <summary>
/// A function's value at a point, Value e^LogScale, and its derivative there, Slope e^LogScale. The separate scale lets
/// cosh of a long line and exp of its negative meet in one formula, where doubles would overflow and underflow.
/// </summary>
internal readonly record struct Jet(Complex Value, Complex Slope, double LogScale = 0)
{
    // Beyond this, a hyperbolic function is one exponential, and a scale is worth keeping apart.
    private const double LargeLog = 40;
    private const double Roomy = 1e100;

    /// <summary>The value as one number, which may be zero or infinite.</summary>
    public Complex Plain => LogScale == 0 ? Value : Value * Math.Exp(LogScale);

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
        return large.Value == 0 && ratio < 1 / Roomy
            ? small
            : new(large.Value + (small.Value * ratio), large.Slope + (small.Slope * ratio), large.LogScale);
    }

    public static Jet operator -(Jet a, Jet b) => a + -b;

    public static Jet operator *(Jet a, Jet b) =>
        Levelled(a.Value * b.Value, (a.Slope * b.Value) + (a.Value * b.Slope), a.LogScale + b.LogScale);

    public static Jet operator /(Jet a, Jet b)
    {
        if (b.Value == 0)
        {
            return new(a.Value == 0 ? double.NaN : a.Value, double.NaN, double.PositiveInfinity);
        }

        Complex inverse = 1 / b.Value,
            quotient = a.Value * inverse;
        return Levelled(quotient, (a.Slope - (quotient * b.Slope)) * inverse, a.LogScale - b.LogScale);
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

    public Jet Exp() =>
        Flat() is var u && double.IsFinite(u.Value.Real) ? Exp(u.Value, u.Slope) : new(double.NaN, double.NaN);

    /// <summary>On the principal branch.</summary>
    public Jet Pow(double power) =>
        power == 1 ? this
        : Value == 0 ? new(1, double.NaN, power * double.NegativeInfinity)
        : Exp(power * Log, power * LogSlope);

    /// <inheritdoc cref="Pow"/>
    public Jet Sqrt() =>
        Complex.Sqrt(Value) is var root && root == 0 ? new(0, double.NaN) : new(root, Slope / (2 * root), LogScale / 2);

    public Jet Cosh() => Flat().Hyperbolic(sign: 1);

    public Jet Sinh() => Flat().Hyperbolic(sign: -1);

    public Jet Cos() => Times(Complex.ImaginaryOne).Cosh();

    public Jet Sin() => Times(Complex.ImaginaryOne).Sinh().Times(-Complex.ImaginaryOne);

    private static Jet Levelled(Complex value, Complex slope, double logScale)
    {
        double size = Math.Abs(value.Real) + Math.Abs(value.Imaginary);
        return size is (> 1 / Roomy and < Roomy) or 0
            ? new(value, slope, logScale)
            : new(value / size, slope / size, logScale + Math.Log(size));
    }

    private Jet Flat() => LogScale == 0 ? this : new Jet(Value, Slope).Times(Math.Exp(LogScale));

    /// <summary>(e^u + sign e^-u) / 2.</summary>
    private Jet Hyperbolic(int sign)
    {
        if (Math.Abs(Value.Real) > LargeLog)
        {
            return Value.Real > 0 ? Exp().Times(0.5) : (-this).Exp().Times(0.5 * sign);
        }

        ((double sin, double cos), double sinh, double cosh) = (
            Math.SinCos(Value.Imaginary),
            Math.Sinh(Value.Real),
            Math.Cosh(Value.Real)
        );
        (Complex even, Complex odd) = (new(cosh * cos, sinh * sin), new(sinh * cos, cosh * sin));
        return sign > 0 ? new(even, Slope * odd) : new(odd, Slope * even);
    }
}
