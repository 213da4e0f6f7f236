using System.Numerics;

namespace FilterGen.Numerics;

/// <summary>A complex number in extended precision.</summary>
internal readonly record struct BigComplex(BigReal Real, BigReal Imaginary)
{
    public BigReal SquaredMagnitude => (Real * Real) + (Imaginary * Imaginary);

    /// <inheritdoc cref="BigReal.Exponent"/>
    public double Exponent => Math.Max(Real.Exponent, Imaginary.Exponent);

    public static BigComplex operator +(BigComplex a, BigComplex b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    public static BigComplex operator -(BigComplex a, BigComplex b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    public static BigComplex operator *(BigComplex a, BigComplex b) =>
        new((a.Real * b.Real) - (a.Imaginary * b.Imaginary), (a.Real * b.Imaginary) + (a.Imaginary * b.Real));

    public static BigComplex operator /(BigComplex a, BigComplex b)
    {
        BigComplex product = a * new BigComplex(b.Real, -b.Imaginary);
        BigReal divisor = b.SquaredMagnitude;
        return new(product.Real / divisor, product.Imaginary / divisor);
    }

    /// <inheritdoc cref="BigReal.AtSamePrecision"/>
    public BigComplex AtSamePrecision(Complex value) =>
        new(Real.AtSamePrecision(value.Real), Real.AtSamePrecision(value.Imaginary));

    public Complex ToComplex() => new(Real.ToDouble(), Imaginary.ToDouble());
}
