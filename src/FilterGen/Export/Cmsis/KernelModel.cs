using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.Export.Cmsis;

/// <summary>
/// The arithmetic of CMSIS-DSP's scalar kernels, bit for bit. Samples are in LSB, which for floats is an exact scaling.
/// </summary>
/// <remarks>
/// A biquad computes y[n] = b0 x[n] + b1 x[n-1] + b2 x[n-2] + a1 y[n-1] + a2 y[n-2]. CMSIS-DSP adds the feedback, so a1
/// and a2 here have the opposite signs to a <see cref="Section"/>'s.
/// </remarks>
internal static class KernelModel
{
    // A state below this is flushed to zero. It is far under any LSB, and below it lie subnormal floats, which would
    // make silence many times slower.
    private const float NegligibleState = 1e-20f;

    /// <summary>Returns a kernel at rest, as a function from each input sample to its output.</summary>
    public static Func<double, double> Start(CmsisTable table) =>
        table.Linear switch
        {
            Cascade cascade => BiquadCascade(table, cascade.Sections.Length),
            _ when table.Type.IsFloat => FloatFir([.. table.Values.Select(value => (float)value)]),
            _ => IntegerFir([.. table.Values.Select(value => (long)value)], table.Type),
        };

    private static Func<double, double> BiquadCascade(CmsisTable table, int stageCount)
    {
        CmsisType type = table.Type;
        int fractionBits = type.FractionBits - table.Shift;
        IEnumerable<double[]> rows = table.Values.Chunk(table.Values.Length / stageCount);
        Func<double, double>[] stages =
        [
            .. rows.Select(row => type.IsFloat ? TransposedDirectFormII(row) : DirectFormI(row, type, fractionBits)),
        ];
        return sample =>
        {
            foreach (Func<double, double> stage in stages)
            {
                sample = stage(sample);
            }

            return sample;
        };
    }

    /// <summary>Truncates a sum to a sample, which then saturates or wraps.</summary>
    private static long ToSample(long sum, int fractionBits, CmsisType type) =>
        type.Arithmetic == KernelArithmetic.Saturating
            ? Math.Clamp(sum >> fractionBits, type.Sample.Min, type.Sample.Max)
            : unchecked((int)(sum >> fractionBits));

    private static Func<double, double> DirectFormI(double[] row, CmsisType type, int fractionBits)
    {
        // Counting from the end passes over the zero that follows b0 in Q15.
        long b0 = (long)row[0];
        long b1 = (long)row[^4];
        long b2 = (long)row[^3];
        long a1 = (long)row[^2];
        long a2 = (long)row[^1];

        long x1 = 0;
        long x2 = 0;
        long y1 = 0;
        long y2 = 0;
        return sample =>
        {
            long x = (long)sample;
            long sum = unchecked((b0 * x) + (b1 * x1) + (b2 * x2) + (a1 * y1) + (a2 * y2));
            long y = ToSample(sum, fractionBits, type);
            x2 = x1;
            x1 = x;
            y2 = y1;
            y1 = y;
            return y;
        };
    }

    private static Func<double, double> TransposedDirectFormII(double[] row)
    {
        float b0 = (float)row[0];
        float b1 = (float)row[1];
        float b2 = (float)row[2];
        float a1 = (float)row[3];
        float a2 = (float)row[4];

        float state1 = 0;
        float state2 = 0;
        return sample =>
        {
            float x = (float)sample;
            float y = (b0 * x) + state1;
            state1 = (b1 * x) + state2 + (a1 * y);
            state2 = (b2 * x) + (a2 * y);
            if (Math.Abs(state1) + Math.Abs(state2) < NegligibleState)
            {
                state1 = 0;
                state2 = 0;
            }

            return y;
        };
    }

    private static Func<double, double> IntegerFir(long[] oldestFirst, CmsisType type)
    {
        Func<long, long> convolve = Convolution(oldestFirst);
        return sample => ToSample(convolve((long)sample), type.FractionBits, type);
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
