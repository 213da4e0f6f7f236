using System.Numerics;

namespace FilterGen.Numerics.Series;

/// <summary>
/// A value of the unit delay, z = exp(logRadius + 2 pi j turns). A sine of f cycles a sample has turns = -f. Slopes are
/// taken against ln z, so the real part of f'/f is a group delay in samples.
/// </summary>
internal readonly struct DelayPoint
{
    private readonly double _sumSquared;
    private readonly double _squareGap;

    public DelayPoint(double logRadius, double turns)
    {
        (double sin, double cos) = double.SinCosPi(turns);
        double radius = Math.Exp(logRadius),
            gap = Math.Abs(logRadius) < 1 ? -2 * Math.Sinh(logRadius / 2) * Math.Sqrt(radius) : 1 - radius;
        Complex z = radius * new Complex((cos - sin) * (cos + sin), 2 * sin * cos);
        (Z, Difference, Log) = (
            new(z, z),
            new(new(gap + (2 * radius * sin * sin), -z.Imaginary), -z),
            new(new(logRadius, Math.Tau * turns), 1)
        );
        _sumSquared = (gap * gap) + (4 * radius * cos * cos);
        _squareGap = gap * (1 + radius);
    }

    public Jet Z { get; }

    /// <summary>1 - z, with all its digits where z is near 1.</summary>
    public Jet Difference { get; }

    public Jet Log { get; }

    /// <summary>(1 - z) / (1 + z), with no real part on the unit circle however near z is to -1.</summary>
    public Jet Tangent =>
        new Complex(_squareGap / _sumSquared, -2 * Z.Value.Imaginary / _sumSquared) is var value
            ? new(value, ((value * value) - 1) / 2)
            : default;

    /// <summary>1 - z / root.</summary>
    public Jet Towards(Complex root) =>
        new((root.Real > 0.5 ? root - 1 + Difference.Value : root - Z.Value) / root, -Z.Value / root);
}
