using System.Numerics;

namespace FilterGen.Numerics.Series;

/// <summary>
/// A value of the unit delay, z = exp(logRadius + 2 pi j turns). A sine of f cycles a sample has turns = -f. Slopes are
/// taken against ln z, so the real part of f'/f is a group delay in samples.
/// </summary>
internal readonly struct DelayPoint
{
    // These are |1 + z|^2 and 1 - |z|^2, each formed without cancellation.
    private readonly double _onePlusZSquared;
    private readonly double _oneLessRadiusSquared;

    public DelayPoint(double logRadius, double turns)
    {
        // The sine and cosine are those of half the angle, which keep their digits near z = 1 and z = -1.
        (double sin, double cos) = double.SinCosPi(turns);
        double radius = Math.Exp(logRadius);
        double oneLessRadius = Math.Abs(logRadius) < 1 ? -2 * Math.Sinh(logRadius / 2) * Math.Sqrt(radius) : 1 - radius;
        Complex z = radius * new Complex((cos - sin) * (cos + sin), 2 * sin * cos);
        var oneLessZ = new Complex(oneLessRadius + (2 * radius * sin * sin), -z.Imaginary);

        Z = new Jet(z, Slope: z);
        Difference = new Jet(oneLessZ, Slope: -z);
        Log = new Jet(new Complex(logRadius, Math.Tau * turns), Slope: 1);
        _onePlusZSquared = (oneLessRadius * oneLessRadius) + (4 * radius * cos * cos);
        _oneLessRadiusSquared = oneLessRadius * (1 + radius);
    }

    public Jet Z { get; }

    /// <summary>1 - z, with all its digits where z is near 1.</summary>
    public Jet Difference { get; }

    /// <summary>ln z.</summary>
    public Jet Log { get; }

    /// <summary>(1 - z) / (1 + z), with no real part on the unit circle however near z is to -1.</summary>
    public Jet Tangent
    {
        get
        {
            var value = new Complex(
                _oneLessRadiusSquared / _onePlusZSquared,
                -2 * Z.Value.Imaginary / _onePlusZSquared
            );
            return new Jet(value, Slope: ((value * value) - 1) / 2);
        }
    }

    /// <summary>1 - z / root.</summary>
    public Jet RootFactor(Complex root)
    {
        // For a root that may be near 1, going through 1 - z keeps the digits.
        Complex rootLessZ = root.Real > 0.5 ? root - 1 + Difference.Value : root - Z.Value;
        return new Jet(rootLessZ / root, Slope: -Z.Value / root);
    }
}
