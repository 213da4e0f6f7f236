using FilterGen.FixedPoint.Kernels;
using MathNet.Numerics;

namespace FilterGen.BackEnds.C.Kernels;

/// <summary>
/// The taps that a convolution's loop reads. Entry k is the tap at delay FirstDelay + k Stride, or, in a sparse table,
/// at Delays[k].
/// </summary>
/// <param name="Taps">The entries, with any zeros that fill the last run.</param>
/// <param name="Delays">The delay of each entry of a sparse table; empty for any other.</param>
/// <param name="FirstDelay">The delay of entry 0; 0 in a sparse table.</param>
/// <param name="Stride">The delay from one entry to the next.</param>
/// <param name="RunLength">The entries in one unrolled run of the loop.</param>
internal sealed record TapTable(
    ImmutableArray<long> Taps,
    ImmutableArray<long> Delays,
    int FirstDelay,
    int Stride,
    int RunLength
)
{
    // A loop of more turns than this is unrolled in runs of about half as many.
    private const int MaxUnrolledTurns = 64;

    // Looking each delay up costs more than multiplying by a zero now and then.
    private const double MaxShareOfZeros = 0.2;

    // In a loop that is unrolled whole, the compiler looks the delays up, so far fewer zeros are worth skipping.
    private const double MaxShareOfZerosIfUnrolled = 0.05;

    public bool IsSparse => !Delays.IsEmpty;

    /// <summary>How many inputs the loop steps over. The zeros at its end may take it beyond the last tap.</summary>
    public int Reach => IsSparse ? 0 : FirstDelay + (Stride * (Taps.Length - 1)) + 1;

    /// <param name="sum">The whole convolution.</param>
    /// <param name="terms">Those of its products that go in the loop, by increasing delay; at least two.</param>
    /// <param name="loop">How the loop takes them.</param>
    public static TapTable Plan(Convolution sum, ImmutableArray<TapTerm> terms, ConvolutionLoop loop)
    {
        // The stride is 2 for a half-band filter, which has a tap at every second delay.
        int first = terms[0].Delay;
        int stride = terms.Aggregate(0, (common, term) =>
            (int)Euclid.GreatestCommonDivisor(common, term.Delay - first)
        );
        int evenEntries = ((terms[^1].Delay - first) / stride) + 1;
        bool fitsOneRun = loop.Outputs > 1 && terms.Length <= MaxUnrolledTurns;
        bool isSparse = terms.Length < (1 - (fitsOneRun ? MaxShareOfZerosIfUnrolled : MaxShareOfZeros)) * evenEntries;
        int entries = isSparse ? terms.Length : evenEntries;

        int turns = DivideRoundingUp(entries, loop.TapsPerMultiply);
        bool isSplit = loop.Outputs > 1 && turns > MaxUnrolledTurns;
        int runs = isSplit ? DivideRoundingUp(turns, MaxUnrolledTurns / 2) : 1;
        int runLength = loop.TapsPerMultiply * DivideRoundingUp(turns, runs);
        long[] padding = new long[(runs * runLength) - entries];

        if (isSparse)
        {
            return new(
                Taps: [.. terms.Select(term => term.Tap), .. padding],
                Delays: [.. terms.Select(term => (long)term.Delay), .. padding],
                FirstDelay: 0,
                stride,
                runLength
            );
        }

        IEnumerable<long> taps = Enumerable.Range(0, entries).Select(entry => sum.Taps[first + (entry * stride)]);
        return new([.. taps, .. padding], Delays: [], first, stride, runLength);
    }

    private static int DivideRoundingUp(int count, int size) => (count + size - 1) / size;
}
