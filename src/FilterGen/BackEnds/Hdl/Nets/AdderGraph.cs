using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>
/// Makes several multiples of one signal with few adders, by sharing them. It takes every multiple that one more adder
/// gives; when there is none, it makes the helper that brings the most multiples within one adder. This is the scheme
/// of Dempster and Macleod, "Use of minimum-adder multiplier blocks in FIR digital filters", and as there, a multiple
/// that others are made from is a fundamental.
/// </summary>
internal sealed class AdderGraph
{
    // Only the first multiples serve as fundamentals, which bounds the work for a long filter.
    private const int MaxFundamentals = 64;

    // A sum of two shifted multiples must fit a long.
    private const int MaxBits = 62;

    private readonly OrderedDictionary<long, Adder> _made = new() { [1] = default };

    // The best adder for each multiple that one more adder would give.
    private readonly Dictionary<long, Adder> _inReach = [];

    // No shifted fundamental is wider than this.
    private readonly int _bits;

    private AdderGraph(int bits) => _bits = bits;

    private IEnumerable<long> Fundamentals => _made.Keys.Take(MaxFundamentals);

    /// <summary>Finds adders for the odd part of each constant. Each comes after those that it reads.</summary>
    public static ImmutableArray<(long Multiple, Adder Adder)> Plan(IEnumerable<long> constants)
    {
        List<long> wanted = [.. OddParts(constants).Order()];
        if (wanted.Count == 0)
        {
            return [];
        }

        var graph = new AdderGraph(Math.Min((int)long.Log2(wanted[^1]) + 2, MaxBits));
        graph.ExtendReach(1);
        while (wanted.Count > 0)
        {
            foreach (long odd in graph.ChooseNext(wanted))
            {
                graph.Make(odd);
            }

            wanted.RemoveAll(graph._made.ContainsKey);
        }

        return [.. graph._made.Skip(1).Select(entry => (entry.Key, entry.Value))];
    }

    /// <summary>The distinct multiples that constants need. Signs and powers of two cost nothing.</summary>
    public static IEnumerable<long> OddParts(IEnumerable<long> constants) =>
        constants.Where(constant => constant != 0).Select(Dyadic.OddPart).Where(odd => odd > 1).Distinct();

    /// <summary>Ranks the adders for one multiple: by depth, and then by about how wide each is.</summary>
    private static (int Depth, long Bits) Rank(Adder adder)
    {
        // Taking an unshifted word from a shifted one also negates its low bits, which otherwise pass by the adder.
        long bits =
            adder.B < 0
                ? long.Log2(adder.A) + adder.ShiftA
                : Math.Max(long.Log2(Math.Abs(adder.A)), long.Log2(adder.B) - adder.ShiftA);
        return (adder.Depth, bits);
    }

    /// <summary>The shallowest wanted multiples within reach; else a helper; else the smallest wanted one.</summary>
    private long[] ChooseNext(List<long> wanted)
    {
        long[] near = [.. wanted.Where(_inReach.ContainsKey)];
        if (near.Length > 0)
        {
            int depth = near.Min(odd => _inReach[odd].Depth);
            return [.. near.Where(odd => _inReach[odd].Depth == depth)];
        }

        long? helper = _made.Count < MaxFundamentals ? BestHelper(wanted) : null;
        return [helper ?? wanted[0]];
    }

    /// <summary>The multiple within reach from which most of the wanted ones are one adder away.</summary>
    private long? BestHelper(List<long> wanted) =>
        wanted
            .Take(MaxFundamentals)
            .SelectMany(HelpersOf)
            .CountBy(helper => helper)
            .OrderByDescending(votes => votes.Value)
            .ThenBy(votes => _inReach[votes.Key].Depth)
            .ThenBy(votes => votes.Key)
            .Select(votes => (long?)votes.Key)
            .FirstOrDefault();

    /// <summary>The multiples within reach from which this one is one adder away.</summary>
    private IEnumerable<long> HelpersOf(long odd) =>
        Splits(odd)
            .Select(split => Dyadic.OddPart(split.Remainder))
            .Concat(Quotients(odd))
            .Where(_inReach.ContainsKey)
            .Distinct();

    /// <summary>The multiples that give this one when they are multiplied by 2^n + 1 or 2^n - 1.</summary>
    private IEnumerable<long> Quotients(long odd) =>
        from shift in Enumerable.Range(1, _bits)
        from factor in new[] { (1L << shift) + 1, (1L << shift) - 1 }
        where factor > 1 && odd % factor == 0
        select odd / factor;

    /// <summary>Each way to write a multiple as a signed, shifted fundamental plus a remainder.</summary>
    private IEnumerable<(long Fundamental, int Shift, long Remainder)> Splits(long odd) =>
        from fundamental in Fundamentals
        from shift in Enumerable.Range(0, Math.Max(_bits - (int)long.Log2(fundamental), 1))
        from signed in new[] { fundamental, -fundamental }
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
            adder = MakeInputsFor(odd);
        }

        _made[odd] = adder;
        if (_made.Count <= MaxFundamentals)
        {
            ExtendReach(odd);
        }
    }

    /// <summary>For a multiple that is out of reach, makes the easiest remainder, and returns the last adder.</summary>
    private Adder MakeInputsFor(long odd)
    {
        (long fundamental, int shift, long remainder) = Splits(odd)
            .MinBy(split => (Distance(Dyadic.OddPart(split.Remainder)), Dyadic.OddPart(split.Remainder)));

        // The remainder has fewer digits every time, so the recursion ends.
        long oddRemainder = Dyadic.OddPart(remainder);
        Make(oddRemainder);
        int zeros = (int)long.TrailingZeroCount(remainder);
        return new(fundamental, shift, remainder >> zeros, zeros, DepthOfSum(Math.Abs(fundamental), oddRemainder));
    }

    /// <summary>About how many more adders a multiple takes.</summary>
    private int Distance(long odd)
    {
        if (_made.ContainsKey(odd))
        {
            return 0;
        }

        return _inReach.ContainsKey(odd) ? 1 : Dyadic.SignedDigits(odd).Count();
    }

    private int DepthOfSum(long a, long b) => 1 + Math.Max(_made[a].Depth, _made[b].Depth);

    /// <summary>Records what one adder makes of a new fundamental with each of the others, and with itself.</summary>
    private void ExtendReach(long odd)
    {
        foreach (long other in Fundamentals)
        {
            int depth = DepthOfSum(odd, other);
            OfferSumsAndDifferences(odd, other, depth);
            OfferSumsAndDifferences(other, odd, depth);
        }
    }

    private void OfferSumsAndDifferences(long shifted, long unshifted, int depth)
    {
        for (int shift = 1; shift + long.Log2(shifted) < _bits; shift++)
        {
            Offer(new(shifted, shift, unshifted, 0, depth));

            // The difference is taken whichever way makes it positive.
            long sign = Math.Sign((shifted << shift) - unshifted);
            Offer(new(sign * shifted, shift, -sign * unshifted, 0, depth));
        }
    }

    private void Offer(Adder adder)
    {
        long multiple = (adder.A << adder.ShiftA) + adder.B;
        if (!_inReach.TryGetValue(multiple, out Adder known) || Rank(adder).CompareTo(Rank(known)) < 0)
        {
            _inReach[multiple] = adder;
        }
    }
}
