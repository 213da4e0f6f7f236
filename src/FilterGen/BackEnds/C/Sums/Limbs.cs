namespace FilterGen.BackEnds.C.Sums;

/// <summary>One pass of a sum: products that are added to it, and then a right shift.</summary>
/// <param name="Rows">The taps of the pass, all of one length, for each sum that is computed this way.</param>
/// <param name="Shift">The bits of the shift.</param>
internal sealed record Limb(ImmutableArray<ImmutableArray<long>> Rows, int Shift);

/// <summary>
/// Splits taps so that a sum too wide for a word is still computed in one. With each tap t = low + 2^k high, and k at
/// most s,
/// <code>
/// floor(sum(t x) / 2^s) = floor((floor(sum(low x) / 2^k) + sum(high x)) / 2^(s-k))
/// </code>
/// A small tap can be its own low part, so that only the few largest are multiplied twice. Rows share one loop, so they
/// are split in the same columns.
/// </summary>
/// <param name="Peak">The greatest magnitude of a sample.</param>
/// <param name="TapBits">The width that each part of a tap must fit.</param>
internal sealed record Limbs(long Peak, int TapBits)
{
    private const int MaxPasses = 4;

    /// <summary>Whether a word must hold twice the sum of the first pass.</summary>
    public bool DoublesFirst { get; init; }

    private long MaxTap => (1L << (TapBits - 1)) - 1;

    /// <summary>What a sum starts from, so that its shift rounds to nearest.</summary>
    public static long Half(int shift) => shift == 0 ? 0 : 1L << (shift - 1);

    /// <returns>
    /// The passes, lowest first, of sums that start from <see cref="Half"/>; null if a few do not do.
    /// </returns>
    public ImmutableArray<Limb>? Split(Limb whole)
    {
        List<Limb> passes = [];
        Limb rest = whole;
        long carry = Half(whole.Shift);
        while (passes.Count < MaxPasses)
        {
            long room = RoomBeside(carry, isDoubled: DoublesFirst && passes.Count == 0);
            var columns = new Columns(rest.Rows);
            if (columns.Weight <= room && columns.Greatest <= MaxTap)
            {
                return [.. passes, rest];
            }

            if (FindCut(columns, rest.Shift, room, carry) is not { } cut)
            {
                return null;
            }

            // Division towards zero treats both signs alike, which keeps any symmetry of the taps.
            long unit = 1L << cut.Bits;
            passes.Add(new(columns.Map(cut.Least, tap => tap, tap => tap % unit), cut.Bits));
            rest = new(columns.Map(cut.Least, _ => 0, tap => tap / unit), rest.Shift - cut.Bits);
            carry = CarryOf(cut, carry);
        }

        return null;
    }

    /// <summary>
    /// The greatest sum of the taps' magnitudes that a word holds; negative if the carry is too wide.
    /// </summary>
    private long RoomBeside(long carry, bool isDoubled)
    {
        long left = (int.MaxValue / (isDoubled ? 2 : 1)) - carry;
        return left < 0 ? -1 : left / Peak;
    }

    private long CarryOf(Cut cut, long carry) => (((Peak * cut.LowWeight) + carry) >> cut.Bits) + 1;

    /// <summary>The shortest low parts that leave a last pass, or else the longest that fit.</summary>
    private Cut? FindCut(Columns columns, int shift, long room, long carry)
    {
        Cut? best = null;
        for (int bits = 1; bits <= Math.Min(shift, TapBits - 1); bits++)
        {
            Cut cut = columns.CutToFit(bits, room, MaxTap);
            if (cut.LowWeight > room)
            {
                break;
            }

            best = cut;
            if (
                cut.HighWeight <= RoomBeside(CarryOf(cut, carry), isDoubled: false)
                && columns.Greatest >> bits <= MaxTap
            )
            {
                break;
            }
        }

        return best;
    }

    /// <summary>
    /// A split of the columns whose greatest magnitude is at least Least, with the weights of the parts.
    /// </summary>
    private sealed record Cut(int Bits, long Least, long LowWeight, long HighWeight);

    /// <summary>
    /// Rows of taps, with their columns in order of size. A row's weight is the sum of its magnitudes.
    /// </summary>
    private sealed class Columns
    {
        private readonly ImmutableArray<ImmutableArray<long>> _rows;
        private readonly long[] _weights;
        private readonly long[] _sizes;

        public Columns(ImmutableArray<ImmutableArray<long>> rows)
        {
            _rows = rows;
            _weights = new long[rows.Length];
            _sizes = new long[rows[0].Length];
            for (int row = 0; row < rows.Length; row++)
            {
                ReadOnlySpan<long> taps = rows[row].AsSpan();
                for (int k = 0; k < taps.Length; k++)
                {
                    _weights[row] += Math.Abs(taps[k]);
                    _sizes[k] = Math.Max(_sizes[k], Math.Abs(taps[k]));
                }
            }
        }

        /// <summary>That of the heaviest row.</summary>
        public long Weight => _weights.Max();

        public long Greatest => _sizes.Length == 0 ? 0 : _sizes.Max();

        private int[] LargestFirst =>
            field ??= [.. Enumerable.Range(0, _sizes.Length).OrderByDescending(k => _sizes[k])];

        /// <summary>Splits as few columns as bring the low parts within limits, or all if none do.</summary>
        public Cut CutToFit(int bits, long room, long maxTap)
        {
            long[] low = [.. _weights];
            long[] high = new long[low.Length];
            long least = long.MaxValue;
            foreach (int k in LargestFirst)
            {
                if (_sizes[k] < least && _sizes[k] <= maxTap && low.Max() <= room)
                {
                    break;
                }

                least = _sizes[k];
                for (int row = 0; row < low.Length; row++)
                {
                    long part = Math.Abs(_rows[row][k]) >> bits;
                    high[row] += part;
                    low[row] -= part << bits;
                }
            }

            return new(bits, least, low.Max(), high.Max());
        }

        public ImmutableArray<ImmutableArray<long>> Map(
            long least,
            Func<long, long> ofSmall,
            Func<long, long> ofSplit
        ) =>
            [
                .. _rows.Select(row =>
                    row.Select((tap, k) => _sizes[k] < least ? ofSmall(tap) : ofSplit(tap)).ToImmutableArray()
                ),
            ];
    }
}
