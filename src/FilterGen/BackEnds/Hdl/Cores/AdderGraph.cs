using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>
/// An odd multiple made by one adder from two that are there already: A 2^ShiftA + B 2^ShiftB, where one of A and B may
/// be negative.
/// </summary>
internal readonly record struct Adder(long A, int ShiftA, long B, int ShiftB, int Depth);

/// <summary>
/// Makes several multiples of one signal with few adders, by sharing them. It takes every multiple that one more adder
/// gives; when there is none, it makes the helper that brings the most multiples within one adder. This is the scheme
/// of Dempster and Macleod, "Use of minimum-adder multiplier blocks in FIR digital filters".
/// </summary>
internal sealed class AdderGraph
{
    // Only the first multiples serve as parts of others, which bounds the work for a long filter.
    private const int MaxParts = 64;

    private readonly OrderedDictionary<long, Adder> _made = new() { [1] = default };
    private readonly Dictionary<long, Adder> _inReach = [];
    private readonly int _bits;

    /// <param name="constants">Their signs and powers of two cost nothing.</param>
    public AdderGraph(IEnumerable<long> constants)
    {
        List<long> wanted =
        [
            .. constants
                .Where(constant => constant != 0)
                .Select(Dyadic.OddPart)
                .Where(odd => odd > 1)
                .Distinct()
                .Order(),
        ];
        _bits = wanted.Count == 0 ? 0 : Math.Min((int)long.Log2(wanted[^1]) + 2, 62);
        Extend(1);
        while (wanted.Count > 0)
        {
            long[] near = [.. wanted.Where(_inReach.ContainsKey)];
            int depth = near.Select(odd => _inReach[odd].Depth).DefaultIfEmpty().Min();
            foreach (
                long odd in near.Length > 0
                    ? near.Where(odd => _inReach[odd].Depth == depth).ToArray()
                    : [_made.Count < MaxParts && Helper(wanted) is { } helper ? helper : wanted[0]]
            )
            {
                Make(odd);
            }

            wanted.RemoveAll(_made.ContainsKey);
        }
    }

    /// <summary>Each after those that it is made from.</summary>
    public IEnumerable<(long Multiple, Adder Adder)> Adders => _made.Skip(1).Select(entry => (entry.Key, entry.Value));

    private IEnumerable<long> Parts => _made.Keys.Take(MaxParts);

    /// <summary>The multiple within reach from which most of the wanted ones are one adder away.</summary>
    private long? Helper(List<long> wanted) =>
        wanted
            .Take(MaxParts)
            .SelectMany(odd =>
                Splits(odd)
                    .Select(split => Dyadic.OddPart(split.Left))
                    .Concat(Quotients(odd))
                    .Where(_inReach.ContainsKey)
                    .Distinct()
            )
            .CountBy(helper => helper)
            .OrderByDescending(vote => vote.Value)
            .ThenBy(vote => _inReach[vote.Key].Depth)
            .ThenBy(vote => vote.Key)
            .Select(vote => (long?)vote.Key)
            .FirstOrDefault();

    private IEnumerable<long> Quotients(long odd) =>
        from shift in Enumerable.Range(1, _bits)
        from factor in new[] { (1L << shift) + 1, (1L << shift) - 1 }
        where factor > 1 && odd % factor == 0
        select odd / factor;

    /// <summary>Each way to take a shifted part from a multiple.</summary>
    private IEnumerable<(long Part, int Shift, long Left)> Splits(long odd) =>
        from part in Parts
        from shift in Enumerable.Range(0, Math.Max(_bits - (int)long.Log2(part), 1))
        from signed in new[] { part, -part }
        where odd != signed << shift
        select (signed, shift, odd - (signed << shift));

    private void Make(long odd)
    {
        if (_made.ContainsKey(odd))
        {
            return;
        }

        if (!_inReach.TryGetValue(odd, out Adder adder))
        {
            // What is left has fewer digits every time, so this ends.
            int Distance(long value) =>
                _made.ContainsKey(value) ? 0
                : _inReach.ContainsKey(value) ? 1
                : Dyadic.SignedDigits(value).Count();
            (long part, int shift, long left) = Splits(odd)
                .MinBy(split => (Distance(Dyadic.OddPart(split.Left)), Dyadic.OddPart(split.Left)));
            Make(Dyadic.OddPart(left));
            int zeros = (int)long.TrailingZeroCount(left);
            adder = new(
                part,
                shift,
                left >> zeros,
                zeros,
                1 + Math.Max(_made[Math.Abs(part)].Depth, _made[Dyadic.OddPart(left)].Depth)
            );
        }

        _made[odd] = adder;
        if (_made.Count <= MaxParts)
        {
            Extend(odd);
        }
    }

    private void Extend(long odd)
    {
        foreach (long other in Parts)
        {
            int depth = 1 + Math.Max(_made[odd].Depth, _made[other].Depth);
            foreach ((long high, long low) in new[] { (odd, other), (other, odd) })
            {
                for (int shift = 1; shift + long.Log2(high) < _bits; shift++)
                {
                    long sign = Math.Sign((high << shift) - low);
                    Offer(new(high, shift, low, 0, depth));
                    Offer(new(sign * high, shift, -sign * low, 0, depth));
                }
            }
        }
    }

    private void Offer(Adder adder)
    {
        // Taking an unshifted word from a shifted one also negates its low bits, which otherwise pass by the adder.
        static (int, long) Price(Adder adder) =>
            (
                adder.Depth,
                adder.B < 0
                    ? long.Log2(adder.A) + adder.ShiftA
                    : Math.Max(long.Log2(Math.Abs(adder.A)), long.Log2(adder.B) - adder.ShiftA)
            );
        long value = (adder.A << adder.ShiftA) + adder.B;
        if (!_inReach.TryGetValue(value, out Adder known) || Price(adder).CompareTo(Price(known)) < 0)
        {
            _inReach[value] = adder;
        }
    }
}
