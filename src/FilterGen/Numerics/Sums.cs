using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FilterGen.Numerics;

/// <summary>Long sums, four terms at a time on every machine, so that they round the same way everywhere.</summary>
internal static class Sums
{
    /// <summary>How many terms are taken at a time.</summary>
    public const int Lanes = 4;

    private const int FourierBlock = 64;

    /// <summary>A length rounded up to whole groups of four.</summary>
    public static int Padded(int length) => (length + Lanes - 1) / Lanes * Lanes;

    /// <summary>The greatest sum of magnitudes among the phases of some terms, which take them in turn.</summary>
    public static double HeaviestPhase(IEnumerable<double> terms, int phases) =>
        terms
            .Index()
            .AggregateBy(term => term.Index % phases, 0.0, (sum, term) => sum + Math.Abs(term.Item))
            .Max(phase => phase.Value);

    /// <summary>The sum of a[k] b[k], over the length of <paramref name="a"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector256<double>> left = AsVectors(a);
        ReadOnlySpan<Vector256<double>> right = AsVectors(b);
        Vector256<double> lanes = default;
        for (int i = 0; i < left.Length; i++)
        {
            lanes += left[i] * right[i];
        }

        double sum = SumLanes(lanes);
        for (int k = Lanes * left.Length; k < a.Length; k++)
        {
            sum += a[k] * b[k];
        }

        return sum;
    }

    /// <summary>The sum of values[k] e^(-2 pi j k cycles).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex Fourier(ReadOnlySpan<double> values, double cycles)
    {
        // Every block is summed against one table of phasors.
        Span<double> real = stackalloc double[FourierBlock];
        Span<double> imaginary = stackalloc double[FourierBlock];
        Complex sampleTurn = Turn(cycles);
        Complex phasor = 1;
        for (int k = 0; k < Math.Min(FourierBlock, values.Length); k++)
        {
            real[k] = phasor.Real;
            imaginary[k] = phasor.Imaginary;
            phasor *= sampleTurn;
        }

        // Horner's rule joins the blocks, from the last to the first.
        Complex blockTurn = values.Length > FourierBlock ? Turn(FourierBlock * cycles) : 0;
        Complex sum = 0;
        int lastStart = (values.Length - 1) / FourierBlock * FourierBlock;
        for (int start = lastStart; start >= 0; start -= FourierBlock)
        {
            ReadOnlySpan<double> block = values[start..Math.Min(start + FourierBlock, values.Length)];
            sum = (sum * blockTurn) + new Complex(Dot(block, real), Dot(block, imaginary));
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
        ReadOnlySpan<Vector256<double>> from = AsVectors(values);
        for (int i = 0; i < to.Length; i++)
        {
            to[i] += from[i] * factor;
        }
    }

    /// <summary>The values in whole groups of four; the rest are left out.</summary>
    public static ReadOnlySpan<Vector256<double>> AsVectors(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Vector256<double>>(values);

    /// <summary>The sum of the lanes, in a fixed order.</summary>
    public static double SumLanes(Vector256<double> lanes) => lanes[0] + lanes[1] + (lanes[2] + lanes[3]);

    /// <summary>e^(-2 pi j cycles).</summary>
    public static Complex Turn(double cycles)
    {
        (double sin, double cos) = double.SinCosPi(2 * cycles);
        return new(cos, -sin);
    }
}
