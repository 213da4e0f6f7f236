using System.Numerics;
using System.Runtime.CompilerServices;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Kernels;

/// <summary>Runs a convolution over blocks, several outputs at a time.</summary>
internal static class ConvolutionSimulator
{
    // Doubles multiply faster than 64-bit integers, and hold whole numbers of this width exactly.
    private const int ExactDoubleBits = 53;

    // So many sums advance together, so that no addition waits for the one before.
    private const int Accumulators = 4;

    public static KernelSimulator For(ConvolutionKernel kernel, bool watchRanges) =>
        kernel.Output.Range.Bits <= ExactDoubleBits
            ? new InVectors<double>(kernel.Sum.Taps, watchRanges)
            : new InVectors<long>(kernel.Sum.Taps, watchRanges);

    private sealed class InVectors<T>(ImmutableArray<long> taps, bool watchRanges) : KernelSimulator
        where T : struct, INumber<T>
    {
        // The taps that are not zero, each with the place in the line of the input that it takes for the first output.
        private readonly (T Tap, int Offset)[] _terms =
        [
            .. taps.Reverse()
                .Select((tap, offset) => (Tap: T.CreateChecked(tap), offset))
                .Where(term => term.Tap != T.Zero),
        ];

        // The earlier inputs that the taps still reach, oldest first, and then the block.
        private readonly T[] _line = new T[taps.Length + MaxBlockLength + (Accumulators * Vector<T>.Count)];
        private readonly int _earlierInputs = taps.Length - 1;
        private readonly T[] _sums = new T[MaxBlockLength + (Accumulators * Vector<T>.Count)];
        private readonly RangeWatch _inputs = new();

        public override IEnumerable<ValueRange> Seen => [_inputs.Range];

        // Inlined into a hot caller, it can lose its own inlining and run five times slower.
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public override void Process(long[] block, int count)
        {
            if (watchRanges)
            {
                _inputs.Watch(block.AsSpan(0, count));
            }

            T[] line = _line;
            T[] sums = _sums;
            for (int n = 0; n < count; n++)
            {
                line[_earlierInputs + n] = T.CreateTruncating(block[n]);
            }

            int width = Vector<T>.Count;
            for (int n = 0; n < count; n += Accumulators * width)
            {
                Vector<T> first = default;
                Vector<T> second = default;
                Vector<T> third = default;
                Vector<T> fourth = default;
                foreach ((T tap, int offset) in _terms)
                {
                    ReadOnlySpan<T> x = line.AsSpan(n + offset, Accumulators * width);
                    first += new Vector<T>(x) * tap;
                    second += new Vector<T>(x[width..]) * tap;
                    third += new Vector<T>(x[(2 * width)..]) * tap;
                    fourth += new Vector<T>(x[(3 * width)..]) * tap;
                }

                first.CopyTo(sums, n);
                second.CopyTo(sums, n + width);
                third.CopyTo(sums, n + (2 * width));
                fourth.CopyTo(sums, n + (3 * width));
            }

            for (int n = 0; n < count; n++)
            {
                block[n] = long.CreateTruncating(sums[n]);
            }

            Array.Copy(line, count, line, 0, _earlierInputs);
        }
    }
}
