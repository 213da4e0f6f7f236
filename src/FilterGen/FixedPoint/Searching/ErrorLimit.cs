using System.Numerics;
using System.Runtime.CompilerServices;

namespace FilterGen.FixedPoint.Searching;

/// <summary>
/// The fidelity guarantee at the points of a <see cref="GainLimits"/>. A network of response G ends in a multiply by g,
/// and keeps the guarantee if |g G - H| is at maxPower r at each point. With G conj(H) = p + j q, that holds for
/// g = (p +- sqrt(r^2 |G|^2 - q^2)) / |G|^2 and between.
/// </summary>
/// <param name="Design">The design's gain H at each point.</param>
/// <param name="MaxError">The radius r.</param>
/// <param name="FullMargin">The <see cref="ResponseMargin.Ratio"/> that no error at all counts as.</param>
internal sealed record ErrorLimit(ImmutableArray<Complex> Design, double MaxError, double FullMargin)
{
    /// <summary>The output gains that keep the error at one point within a radius.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static GainRange GainsWithin(Complex response, Complex design, double radius)
    {
        double power = Power(response);
        if (power == 0)
        {
            return Power(design) <= radius * radius ? GainRange.All : GainRange.None;
        }

        Complex rotated = response * Complex.Conjugate(design);
        double discriminant = (radius * radius * power) - (rotated.Imaginary * rotated.Imaginary);
        if (!(discriminant >= 0))
        {
            return GainRange.None;
        }

        double spread = Math.Sqrt(discriminant);
        return new((rotated.Real - spread) / power, (rotated.Real + spread) / power);
    }

    /// <summary>The output gains that keep the error at every point within a radius.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public GainRange GainsWithin(ReadOnlySpan<Complex> response, double radius)
    {
        ReadOnlySpan<Complex> design = Design.AsSpan();
        GainRange gains = GainRange.All;
        for (int i = 0; i < response.Length; i++)
        {
            gains = gains.Intersect(GainsWithin(response[i], design[i], radius));
        }

        return gains;
    }

    /// <summary>The greatest error with this output gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Error(ReadOnlySpan<Complex> response, double gain)
    {
        ReadOnlySpan<Complex> design = Design.AsSpan();
        double maxPower = 0;
        for (int i = 0; i < response.Length; i++)
        {
            maxPower = double.MaxNative(maxPower, Power((gain * response[i]) - design[i]));
        }

        return Math.Sqrt(maxPower);
    }

    /// <summary>The margin is 1 at the limit, and its logarithm falls in proportion to the error.</summary>
    public double MarginAt(double error) => Math.Pow(FullMargin, 1 - (error / MaxError));

    /// <summary>The inverse of <see cref="MarginAt"/>.</summary>
    public double ErrorAt(double margin) => MaxError * (1 - Math.Log(margin, FullMargin));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Power(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);
}
