using System.Numerics;
using System.Runtime.CompilerServices;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Simulation;

/// <summary>Runs a convolution over blocks, several outputs at a time.</summary>
internal sealed class BlockConvolver
{
    // Doubles multiply faster than 64-bit integers, and hold whole numbers of this width exactly.
    private const int ExactBits = 53;

    private readonly long[] _sums;
    private readonly Lanes<double>? _narrow;
    private readonly Lanes<long>? _wide;

    public BlockConvolver(Convolution convolution, ValueRange input, int longestBlock)
    {
        _sums = new long[longestBlock];
        if (convolution.RangeFor(input).Bits <= ExactBits)
        {
            _narrow = new(convolution, input, longestBlock);
        }
        else
        {
            _wide = new(convolution, input, longestBlock);
        }
    }

    /// <returns>The sum for each sample, until the next call.</returns>
    public long[] Apply(ReadOnlySpan<int> samples)
    {
        _narrow?.Apply(samples, _sums);
        _wide?.Apply(samples, _sums);
        return _sums;
    }

    private sealed class Lanes<T>(Convolution convolution, ValueRange input, int longestBlock)
        where T : struct, INumber<T>
    {
        private readonly (T Tap, int Offset)[] _taps =
        [
            .. convolution
                .Taps.Reverse()
                .Select((tap, offset) => (T.CreateChecked(tap), offset))
                .Where(term => term.Item1 != T.Zero),
        ];
        private readonly (int Min, int Max) _limits = ((int)input.Min, (int)input.Max);
        private readonly int _past = convolution.Taps.Length - 1;

        // The inputs that the taps still reach, oldest first, and then the block.
        private readonly T[] _line = new T[convolution.Taps.Length + longestBlock + (4 * Vector<T>.Count)];
        private readonly T[] _totals = new T[longestBlock + (4 * Vector<T>.Count)];

        // Inlined into a hot caller, it can lose its own inlining and run five times slower.
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Apply(ReadOnlySpan<int> samples, long[] sums)
        {
            (T[] line, T[] totals, int width) = (_line, _totals, Vector<T>.Count);
            for (int n = 0; n < samples.Length; n++)
            {
                line[_past + n] = T.CreateTruncating(Math.Clamp(samples[n], _limits.Min, _limits.Max));
            }

            // Four sums at once, so that no addition waits for the one before.
            for (int n = 0; n < samples.Length; n += 4 * width)
            {
                Vector<T> a = default,
                    b = default,
                    c = default,
                    d = default;
                foreach ((T tap, int offset) in _taps)
                {
                    ReadOnlySpan<T> x = line.AsSpan(n + offset, 4 * width);
                    a += new Vector<T>(x) * tap;
                    b += new Vector<T>(x[width..]) * tap;
                    c += new Vector<T>(x[(2 * width)..]) * tap;
                    d += new Vector<T>(x[(3 * width)..]) * tap;
                }

                a.CopyTo(totals, n);
                b.CopyTo(totals, n + width);
                c.CopyTo(totals, n + (2 * width));
                d.CopyTo(totals, n + (3 * width));
            }

            for (int n = 0; n < samples.Length; n++)
            {
                sums[n] = long.CreateTruncating(totals[n]);
            }

            Array.Copy(line, samples.Length, line, 0, _past);
        }
    }
}
