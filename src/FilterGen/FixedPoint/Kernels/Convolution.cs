using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Kernels;

/// <summary>
/// Tap times the sample of Delay ago; where there is a Mirror, that sample is added or subtracted first.
/// </summary>
internal readonly record struct TapTerm(long Tap, int Delay, int? Mirror);

/// <summary>
/// The sum of Taps[k] x[n-k], exactly. Each emitter is free to order the terms: the range of every term includes zero,
/// so any part of the sum lies inside the range of the whole.
/// </summary>
internal sealed class Convolution(ImmutableArray<long> taps)
{
    public ImmutableArray<long> Taps => taps;

    /// <inheritdoc cref="Fir.Symmetry"/>
    public int Symmetry { get; } = Fir.SymmetryOf(taps);

    /// <summary>The taps that symmetry does not repeat.</summary>
    public ImmutableArray<long> Distinct => Symmetry == 0 ? taps : taps[..((taps.Length + 1) / 2)];

    /// <summary>The products that are needed: one for a mirrored pair, and none for a zero.</summary>
    public IEnumerable<TapTerm> Terms =>
        Distinct
            .Select(
                (tap, k) => new TapTerm(tap, k, Symmetry != 0 && (2 * k) + 1 < taps.Length ? taps.Length - 1 - k : null)
            )
            .Where(term => term.Tap != 0);

    /// <summary>The width of a word that holds every tap with either sign.</summary>
    public int TapBits => new ValueRange(0, taps.Max(Math.Abs)).Bits;

    /// <param name="history">The inputs, newest first.</param>
    public long Apply(ReadOnlySpan<long> history)
    {
        long sum = 0;
        ReadOnlySpan<long> weights = taps.AsSpan();
        for (int k = 0; k < weights.Length; k++)
        {
            sum += weights[k] * history[k];
        }

        return sum;
    }
}
