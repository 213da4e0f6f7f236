using System.Numerics;
using FilterGen.BackEnds.C.Expressions;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.BackEnds.C.Sums;

/// <summary>Runs of products that are added to a sum, and the right shift that follows them.</summary>
internal sealed record SumPass(ImmutableArray<Run> Runs, int Shift);

/// <summary>
/// How the output of one phase is computed, or those of two phases whose taps are each other's mirror image. Two such
/// outputs p and q need half the multiplies as p + q and p - q, whose taps are symmetric and antisymmetric. The first
/// pass computes those, and their sum and difference are 2p and 2q.
/// </summary>
/// <param name="Phases">One or two.</param>
/// <param name="Type">Of the sums.</param>
/// <param name="Start">What the first sum starts from. A second starts from zero.</param>
/// <param name="Passes">At least one. The last shift leaves the output.</param>
/// <param name="Range">Holds the outputs.</param>
internal sealed record PhaseSum(
    ImmutableArray<int> Phases,
    CType Type,
    long Start,
    ImmutableArray<SumPass> Passes,
    ValueRange Range
)
{
    public bool IsPair => Phases.Length == 2;

    public IEnumerable<Run> Runs => Passes.SelectMany(pass => pass.Runs);

    /// <summary>The sums of all phases; null if the form cannot compute one of them.</summary>
    /// <param name="phases">The taps of each, newest input first.</param>
    /// <param name="input">The range of the samples.</param>
    /// <param name="shift">The bits that the rounding drops.</param>
    /// <param name="form">The way to compute them.</param>
    /// <param name="finder">Knows the history.</param>
    public static ImmutableArray<PhaseSum>? PlanAll(
        ImmutableArray<ImmutableArray<long>> phases,
        ValueRange input,
        int shift,
        SumForm form,
        RunFinder finder
    )
    {
        List<PhaseSum> sums = [];
        List<int> left = [.. Enumerable.Range(0, phases.Length)];
        while (left.Count > 0)
        {
            ImmutableArray<long> taps = phases[left[0]];
            bool IsMirror(int other) =>
                form.Sharing == Sharing.Mirrored && taps.Length > 1 && phases[other].SequenceEqual(taps.Reverse());

            ImmutableArray<int> group = [left[0], .. left.Skip(1).Where(IsMirror).Take(1)];
            if (Plan(group, WithoutLowZeros(taps, shift), input, form, finder) is not { } sum)
            {
                return null;
            }

            sums.Add(sum);
            left.RemoveAll(group.Contains);
        }

        return [.. sums];
    }

    /// <summary>
    /// Zeros that end every tap need not be shifted out again. A phase that only delays becomes a copy.
    /// </summary>
    private static Limb WithoutLowZeros(ImmutableArray<long> taps, int shift)
    {
        int zeros = taps.Select(BitOperations.TrailingZeroCount).Append(shift).Min();
        return new(
            [
                [.. taps.Select(tap => tap >> zeros)],
            ],
            shift - zeros
        );
    }

    private static PhaseSum? Plan(
        ImmutableArray<int> phases,
        Limb whole,
        ValueRange input,
        SumForm form,
        RunFinder finder
    )
    {
        int count = phases.Length;
        ImmutableArray<long> taps = whole.Rows[0];
        long start = count * Limbs.Half(whole.Shift);
        ValueRange exact = (input * taps.Where(tap => tap > 0).Sum()) + (input * taps.Where(tap => tap < 0).Sum());
        int bits = ((exact * count) + new ValueRange(0, start)).Bits;

        var limbs = new Limbs((long)input.Magnitude, form.TapBits) { DoublesFirst = count == 2 };
        ImmutableArray<Limb>? parts = limbs.Split(whole);
        bool isLong = form.IsLong && parts?.Length != 1;
        if (isLong)
        {
            bool fits = bits <= CType.Int64.Bits && taps.All(tap => ValueOf(count * tap).Bits <= form.TapBits);
            parts = fits ? [whole] : null;
        }

        if (parts is null)
        {
            return null;
        }

        IEnumerable<SumPass> passes = parts.Value.Select(
            (limb, index) => count == 2 ? OfPair(limb, isFirst: index == 0, finder) : OfOne(limb, form, finder)
        );
        return new(phases, isLong ? CType.Int64 : CType.Int32, start, [.. passes], Rounding.Apply(exact, whole.Shift));
    }

    private static ValueRange ValueOf(long value) => new(value, value);

    private static SumPass OfOne(Limb limb, SumForm form, RunFinder finder)
    {
        IEnumerable<Run> runs = form.Sharing switch
        {
            Sharing.None => finder.Plain(limb.Rows[0]),
            Sharing.Neighbours => finder.Paired(limb.Rows[0]),
            _ => finder.Folded(limb.Rows[0]),
        };
        return new([.. runs], limb.Shift);
    }

    private static SumPass OfPair(Limb limb, bool isFirst, RunFinder finder)
    {
        ImmutableArray<long> taps = limb.Rows[0];
        ImmutableArray<long> mirrored = [.. taps.Reverse()];
        IEnumerable<Run> first = finder.Folded(isFirst ? [.. taps.Zip(mirrored, (a, b) => a + b)] : taps);
        IEnumerable<Run> second = finder.Folded(isFirst ? [.. taps.Zip(mirrored, (a, b) => a - b)] : mirrored);
        return new([.. first, .. second.Select(run => run with { IsSecond = true })], limb.Shift + (isFirst ? 1 : 0));
    }
}
