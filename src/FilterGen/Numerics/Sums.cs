using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FilterGen.Numerics;

/// <summary>Long sums, four terms at a time on every machine, so that they round the same way everywhere.</summary>
internal static class Sums
{
    private const int Block = 64;

    /// <summary>The sum of a[k] b[k], over the length of <paramref name="a"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector256<double>> left = Fours(a),
            right = Fours(b);
        Vector256<double> lanes = default;
        for (int i = 0; i < left.Length; i++)
        {
            lanes += left[i] * right[i];
        }

        double sum = Total(lanes);
        for (int k = 4 * left.Length; k < a.Length; k++)
        {
            sum += a[k] * b[k];
        }

        return sum;
    }

    /// <summary>The sum of values[k] e^(-2 pi j k cycles).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex Fourier(ReadOnlySpan<double> values, double cycles)
    {
        Span<double> cosines = stackalloc double[Block],
            sines = stackalloc double[Block];
        Complex step = Turn(cycles),
            phasor = 1,
            sum = 0;
        for (int k = 0; k < Math.Min(Block, values.Length); k++, phasor *= step)
        {
            (cosines[k], sines[k]) = (phasor.Real, phasor.Imaginary);
        }

        step = values.Length > Block ? Turn(Block * cycles) : 0;
        for (int start = (values.Length - 1) / Block * Block; start >= 0; start -= Block)
        {
            ReadOnlySpan<double> block = values[start..Math.Min(start + Block, values.Length)];
            sum = (sum * step) + new Complex(Dot(block, cosines), Dot(block, sines));
        }

        return sum;
    }

    /// <summary>
    /// Adds factor times <paramref name="values"/> to <paramref name="sums"/>; both hold whole groups of four.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> sums, ReadOnlySpan<double> values, double factor)
    {
        Span<Vector256<double>> to = MemoryMarshal.Cast<double, Vector256<double>>(sums);
        ReadOnlySpan<Vector256<double>> from = Fours(values);
        for (int i = 0; i < to.Length; i++)
        {
            to[i] += from[i] * factor;
        }
    }

    /// <summary>The values in whole groups of four; the rest are left out.</summary>
    public static ReadOnlySpan<Vector256<double>> Fours(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Vector256<double>>(values);

    public static double Total(Vector256<double> lanes) => lanes[0] + lanes[1] + (lanes[2] + lanes[3]);

    /// <summary>e^(-2 pi j cycles).</summary>
    public static Complex Turn(double cycles)
    {
        (double sin, double cos) = double.SinCosPi(2 * cycles);
        return new(cos, -sin);
    }
}
