using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.Export.Cmsis;

/// <summary>
/// The arithmetic of CMSIS-DSP's scalar kernels, bit for bit. Samples are in LSB, which for floats is an exact scaling.
/// </summary>
internal static class KernelModel
{
    // Far under any LSB. Below it lie subnormal floats, which would make silence many times slower.
    private const float Negligible = 1e-20f;

    /// <summary>A running kernel at rest.</summary>
    public static Func<double, double> Start(CmsisTable table)
    {
        if (table.Linear is not Cascade cascade)
        {
            return table.Type.IsFloat
                ? FloatFir([.. table.Values.Select(value => (float)value)])
                : IntegerFir([.. table.Values.Select(value => (long)value)], table.Type);
        }

        Func<double, double>[] stages =
        [
            .. table
                .Values.Chunk(table.Values.Length / cascade.Sections.Length)
                .Select(row =>
                    table.Type.IsFloat
                        ? TransposedBiquad(row)
                        : DirectBiquad(row, table.Type, table.Type.FractionBits - table.Shift)
                ),
        ];
        return x =>
        {
            foreach (Func<double, double> stage in stages)
            {
                x = stage(x);
            }

            return x;
        };
    }

    private static long Narrowed(long sum, int shift, CmsisType type) =>
        type.Arithmetic == Arithmetic.Saturating
            ? Math.Clamp(sum >> shift, type.Sample.Min, type.Sample.Max)
            : unchecked((int)(sum >> shift));

    private static Func<double, double> DirectBiquad(double[] row, CmsisType type, int shift)
    {
        // Counted from the end, which passes over the zero of Q15.
        (long b0, long b1, long b2, long a1, long a2) = (
            (long)row[0],
            (long)row[^4],
            (long)row[^3],
            (long)row[^2],
            (long)row[^1]
        );
        long x1 = 0,
            x2 = 0,
            y1 = 0,
            y2 = 0;
        return sample =>
        {
            long x = (long)sample,
                y = Narrowed(unchecked((b0 * x) + (b1 * x1) + (b2 * x2) + (a1 * y1) + (a2 * y2)), shift, type);
            (x2, x1, y2, y1) = (x1, x, y1, y);
            return y;
        };
    }

    private static Func<double, double> TransposedBiquad(double[] row)
    {
        (float b0, float b1, float b2, float a1, float a2) = (
            (float)row[0],
            (float)row[1],
            (float)row[2],
            (float)row[3],
            (float)row[4]
        );
        float first = 0,
            second = 0;
        return sample =>
        {
            float x = (float)sample,
                y = (b0 * x) + first;
            (first, second) = ((b1 * x) + second + (a1 * y), (b2 * x) + (a2 * y));
            (first, second) = Math.Abs(first) + Math.Abs(second) < Negligible ? (0, 0) : (first, second);
            return y;
        };
    }

    private static Func<double, double> IntegerFir(long[] oldestFirst, CmsisType type)
    {
        Func<long, long> convolve = Convolution(oldestFirst);
        return sample => Narrowed(convolve((long)sample), type.FractionBits, type);
    }

    private static Func<double, double> FloatFir(float[] oldestFirst)
    {
        Func<float, float> convolve = Convolution(oldestFirst);
        return sample => convolve((float)sample);
    }

    /// <summary>Adds in the kernel's order, on which the rounding of floats depends.</summary>
    private static Func<T, T> Convolution<T>(T[] oldestFirst)
        where T : INumber<T>
    {
        var line = new DelayLine<T>(oldestFirst.Length);
        return sample =>
        {
            ReadOnlySpan<T> newestFirst = line.Push(sample);
            T sum = T.Zero;
            for (int k = 0; k < oldestFirst.Length; k++)
            {
                sum += oldestFirst[k] * newestFirst[^(k + 1)];
            }

            return sum;
        };
    }
}
