using System.Numerics;
using System.Runtime.CompilerServices;

namespace FilterGen.FixedPoint.Searching;

/// <summary>The real gains from Least to Most; none if Least is the greater.</summary>
internal readonly record struct GainRange(double Least, double Most)
{
    public static GainRange All => new(0, double.PositiveInfinity);

    public static GainRange None => new(double.PositiveInfinity, 0);

    public bool IsEmpty => !(Least <= Most);

    public double Middle => (Least + Most) / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public GainRange Intersect(GainRange other) =>
        new(double.MaxNative(Least, other.Least), double.MinNative(Most, other.Most));
}

/// <summary>
/// The fidelity guarantee at the points of a <see cref="GainLimits"/>. A network of response G ends in a multiply by g,
/// and keeps the guarantee if |g G - H| is at most r at each point. With G conj(H) = p + j q, that holds for
/// g = (p +- sqrt(r^2 |G|^2 - q^2)) / |G|^2 and between.
/// </summary>
/// <param name="Design">H at each point.</param>
/// <param name="MaxError">r.</param>
/// <param name="FullMargin">What no error at all counts as, in the terms of <see cref="Room.Margin"/>.</param>
internal sealed record ErrorLimit(ImmutableArray<Complex> Design, double MaxError, double FullMargin)
{
    /// <summary>The last multiplies that keep the error at one point within a radius.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static GainRange GainsWithin(Complex response, Complex design, double radius)
    {
        double power = Power(response);
        if (power == 0)
        {
            return Power(design) <= radius * radius ? GainRange.All : GainRange.None;
        }

        Complex turned = response * Complex.Conjugate(design);
        double discriminant = (radius * radius * power) - (turned.Imaginary * turned.Imaginary);
        if (!(discriminant >= 0))
        {
            return GainRange.None;
        }

        double spread = Math.Sqrt(discriminant);
        return new((turned.Real - spread) / power, (turned.Real + spread) / power);
    }

    /// <summary>The same for every point.</summary>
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

    /// <summary>The greatest error with this last multiply.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Error(ReadOnlySpan<Complex> response, double gain)
    {
        ReadOnlySpan<Complex> design = Design.AsSpan();
        double most = 0;
        for (int i = 0; i < response.Length; i++)
        {
            most = double.MaxNative(most, Power((gain * response[i]) - design[i]));
        }

        return Math.Sqrt(most);
    }

    /// <summary>The margin is 1 at the limit, and its logarithm falls in proportion to the error.</summary>
    public double MarginAt(double error) => Math.Pow(FullMargin, 1 - (error / MaxError));

    /// <summary>The inverse of <see cref="MarginAt"/>.</summary>
    public double ErrorAt(double margin) => MaxError * (1 - Math.Log(margin, FullMargin));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Power(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);
}
