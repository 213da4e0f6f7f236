using System.Numerics;
using System.Runtime.CompilerServices;

namespace FilterGen.Design.Digital;

/// <summary>
/// A section of first or second order in SciPy's convention, with the feedback subtracted:
/// y[n] = B0 x[n] + B1 x[n-1] + B2 x[n-2] - A1 y[n-1] - A2 y[n-2].
/// </summary>
internal readonly record struct Section(double B0, double B1, double B2, double A1, double A2)
{
    /// <summary>The equation as every output that shows coefficients states it.</summary>
    public const string Convention = "y[n] = b0 x[n] + b1 x[n-1] + b2 x[n-2] - a1 y[n-1] - a2 y[n-2]";

    public bool IsFirstOrder => B2 == 0 && A2 == 0;

    public bool IsStable => Math.Abs(A2) < 1 && Math.Abs(A1) < 1 + A2;

    /// <summary>The magnitude of the slower pole.</summary>
    public double PoleRadius
    {
        get
        {
            double discriminant = (A1 * A1) - (4 * A2);
            return discriminant < 0 ? Math.Sqrt(A2) : (Math.Abs(A1) + Math.Sqrt(discriminant)) / 2;
        }
    }

    /// <summary>A row of SciPy's <c>sos</c>.</summary>
    public ImmutableArray<double> Row => [B0, B1, B2, 1, A1, A2];

    /// <summary>The zeros, as <see cref="Factors"/> keeps them.</summary>
    public ImmutableArray<Complex> Zeros => Factors.RootsOf([B0, B1, B2]);

    /// <summary>The poles, as <see cref="Factors"/> keeps them.</summary>
    public ImmutableArray<Complex> Poles => Factors.RootsOf([1, A1, A2]);

    /// <summary>The inverse of <see cref="Row"/>, for any a0.</summary>
    public static Section FromRow(ImmutableArray<double> row) =>
        new(row[0] / row[3], row[1] / row[3], row[2] / row[3], row[4] / row[3], row[5] / row[3]);

    public Section Scaled(double gain) => this with { B0 = B0 * gain, B1 = B1 * gain, B2 = B2 * gain };

    /// <summary>The gain, and the group delay in samples, at <paramref name="cycles"/> of the sample rate.</summary>
    public (Complex Gain, double Delay) At(double cycles)
    {
        (double sin, double cos) = double.SinCosPi(cycles);
        (Complex top, double topSlope) = Evaluate(B0, B1, B2, sin, cos);
        (Complex bottom, double bottomSlope) = Evaluate(1, A1, A2, sin, cos);
        return (top / bottom, bottomSlope - topSlope);
    }

    /// <summary>The numerator and the denominator, each times z, from the sine and cosine of half its angle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Complex Numerator, Complex Denominator) Parts(double sin, double cos) =>
        (Value(B0, B1, B2, sin, cos), Value(1, A1, A2, sin, cos));

    /// <summary>
    /// c0 z + c1 + c2 / z on the unit circle. Expanding about the nearer of z = 1 and z = -1 keeps roots close to those
    /// points accurate.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex Value(double c0, double c1, double c2, double sin, double cos)
    {
        bool isNearerDc = (cos - sin) * (cos + sin) > 0;
        double real = isNearerDc
            ? c0 + c1 + c2 - (2 * (c0 + c2) * sin * sin)
            : c1 - c0 - c2 + (2 * (c0 + c2) * cos * cos);
        return new(real, (c0 - c2) * (2 * sin * cos));
    }

    /// <summary>The <see cref="Value"/>, and the slope of its phase against the angle of z.</summary>
    private static (Complex Value, double PhaseSlope) Evaluate(double c0, double c1, double c2, double sin, double cos)
    {
        Complex value = Value(c0, c1, c2, sin, cos);
        double power = (value.Real * value.Real) + (value.Imaginary * value.Imaginary);
        if (power > 0)
        {
            // At the angle w, the value is c1 + (c0 + c2) cos w + j (c0 - c2) sin w.
            double sinW = 2 * sin * cos;
            double cosW = (cos - sin) * (cos + sin);
            return (value, (((c0 - c2) * cosW * value.Real) + ((c0 + c2) * sinW * value.Imaginary)) / power);
        }

        // At a null the slope is its limit: one half for a single root, and zero for a pair.
        return (value, c2 == 0 ? 0.5 : 0);
    }
}
