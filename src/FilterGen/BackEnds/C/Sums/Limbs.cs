namespace FilterGen.BackEnds.C.Sums;

/// <summary>One pass of a sum: products that are added to it, and then a right shift.</summary>
/// <param name="Rows">The taps of the pass, for each sum that is computed this way.</param>
/// <param name="Shift">The bits of the shift.</param>
internal sealed record Limb(ImmutableArray<ImmutableArray<long>> Rows, int Shift);

/// <summary>
/// Splits taps so that a sum too wide for a word is still computed in one. With each tap t = low + 2^k high, and k at
/// most s,
/// <code>
/// floor(sum(t x) / 2^s) = floor((floor(sum(low x) / 2^k) + sum(high x)) / 2^(s-k))
/// </code>
/// A small tap can be its own low part, so that only the few largest are multiplied twice.
/// </summary>
/// <param name="Peak">The greatest magnitude of a sample.</param>
/// <param name="TapBits">The width that each part of a tap must fit.</param>
internal sealed record Limbs(long Peak, int TapBits)
{
    private const int MaxPasses = 4;

    /// <summary>Whether to split every tap, as one loop that serves many rows needs.</summary>
    public bool SplitsAll { get; init; }

    /// <summary>Whether a word must hold twice the sum of the first pass.</summary>
    public bool DoublesFirst { get; init; }

    private long MaxTap => (1L << (TapBits - 1)) - 1;

    /// <summary>What a sum starts from, so that its shift rounds to nearest.</summary>
    public static long Half(int shift) => shift == 0 ? 0 : 1L << (shift - 1);

    /// <returns>The passes, lowest first, of sums that start from <see cref="Half"/>; null if a few do not do.</returns>
    public ImmutableArray<Limb>? Split(Limb whole)
    {
        List<Limb> passes = [];
        Limb rest = whole;
        long carry = Half(whole.Shift);
        while (passes.Count < MaxPasses)
        {
            long room = RoomBeside(carry, isDoubled: DoublesFirst && passes.Count == 0);
            if (Fits(rest, room))
            {
                return [.. passes, rest];
            }

            if (SplitOnce(rest, room, carry) is not { } parts)
            {
                return null;
            }

            passes.Add(parts.Low);
            carry = CarryOf(parts.Low, carry);
            rest = parts.High;
        }

        return null;
    }

    private static long Weight(Limb limb) => limb.Rows.Max(row => row.Sum(Math.Abs));

    private static Limb Map(Limb limb, Func<long, long> part, int shift) =>
        new([.. limb.Rows.Select(row => row.Select(part).ToImmutableArray())], shift);

    /// <summary>The greatest sum of the taps' magnitudes that a word holds; negative if the carry alone is too wide.</summary>
    private long RoomBeside(long carry, bool isDoubled)
    {
        long left = (int.MaxValue / (isDoubled ? 2 : 1)) - carry;
        return left < 0 ? -1 : left / Peak;
    }

    private long CarryOf(Limb low, long carry) => (((Peak * Weight(low)) + carry) >> low.Shift) + 1;

    private bool Fits(Limb limb, long room) =>
        Weight(limb) <= room && limb.Rows.All(row => row.All(tap => Math.Abs(tap) <= MaxTap));

    /// <summary>The shortest low parts that leave a last pass, or else the longest that fit.</summary>
    private (Limb Low, Limb High)? SplitOnce(Limb whole, long room, long carry)
    {
        (Limb Low, Limb High)? best = null;
        long[] magnitudes = SplitsAll ? [] : [.. whole.Rows.SelectMany(row => row).Select(Math.Abs).OrderDescending()];
        for (int bits = 1; bits <= Math.Min(whole.Shift, TapBits - 1); bits++)
        {
            long unit = 1L << bits;
            long least = SplitsAll ? 0 : LeastToSplit(magnitudes, unit, room);

            // Division towards zero treats both signs alike, which keeps any symmetry of the taps.
            Limb low = Map(whole, tap => Math.Abs(tap) < least ? tap : tap % unit, bits);
            if (!Fits(low, room))
            {
                break;
            }

            Limb high = Map(whole, tap => Math.Abs(tap) < least ? 0 : tap / unit, whole.Shift - bits);
            best = (low, high);
            if (Fits(high, RoomBeside(CarryOf(low, carry), isDoubled: false)))
            {
                break;
            }
        }

        return best;
    }

    /// <summary>The magnitude from which taps must be split, so that the low parts fit.</summary>
    private long LeastToSplit(long[] descending, long unit, long room)
    {
        long weight = descending.Sum();
        long least = long.MaxValue;
        foreach (long magnitude in descending)
        {
            if (weight <= room && magnitude <= MaxTap)
            {
                break;
            }

            weight -= magnitude - (magnitude % unit);
            least = magnitude;
        }

        return least;
    }
}
