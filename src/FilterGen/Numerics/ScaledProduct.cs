using System.Numerics;

namespace FilterGen.Numerics;

/// <summary>
/// A running complex product that keeps its binary exponent apart, so a thousand factors cannot overflow it.
/// </summary>
internal struct ScaledProduct()
{
    // A mantissa outside these bounds has its binary exponent taken out.
    private const double MaxMantissa = 1e30;
    private const double MinMantissa = 1e-30;

    private Complex _mantissa = Complex.One;
    private int _exponent;

    /// <summary>The natural logarithm, with the phase wrapped.</summary>
    public readonly Complex Log => new(Math.Log(_mantissa.Magnitude) + (_exponent * Math.Log(2)), _mantissa.Phase);

    public void Multiply(Complex factor)
    {
        _mantissa *= factor;
        double size = Math.Abs(_mantissa.Real) + Math.Abs(_mantissa.Imaginary);
        if (size is > MaxMantissa or (< MinMantissa and > 0))
        {
            int shift = Math.ILogB(size);
            _mantissa = new Complex(Math.ScaleB(_mantissa.Real, -shift), Math.ScaleB(_mantissa.Imaginary, -shift));
            _exponent += shift;
        }
    }
}
