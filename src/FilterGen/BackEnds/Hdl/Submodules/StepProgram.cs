using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.BackEnds.Hdl.Submodules;

/// <summary>A weight times a stored word, which is so many words older than the newest of its ring.</summary>
/// <param name="Weight">It fits 32 bits.</param>
/// <param name="Age">0 for the newest.</param>
/// <param name="IsInner">Whether the ring is that of the step's inner sums, and not that of its inputs.</param>
internal readonly record struct StoredProduct(long Weight, int Age, bool IsInner = false);

/// <summary>One sum of products.</summary>
/// <param name="Products">At least one.</param>
/// <param name="Awaits">How many more inputs the next sum of its step needs.</param>
/// <param name="IsInner">Whether it is rounded down and kept in the step's own ring. Any other is an output.</param>
internal sealed record StoredSum(ImmutableArray<StoredProduct> Products, int Awaits, bool IsInner = false);

/// <summary>
/// A kernel as sums that a shared multiplier takes in turn, round and round. The first is due with the first input, and
/// they have at most two values of <see cref="StoredSum.Awaits"/>.
/// </summary>
/// <param name="Kernel">What it computes.</param>
/// <param name="Sums">In order.</param>
/// <param name="Shift">How many bits the rounding of an output drops.</param>
internal sealed record StepProgram(RateKernel Kernel, ImmutableArray<StoredSum> Sums, int Shift)
{
    /// <summary>An input is stored times 2 to this power.</summary>
    public int GuardBits { get; private init; }

    /// <summary>How many bits an inner sum drops.</summary>
    public int InnerShift { get; private init; }

    public int WordBits { get; private init; } = Place.BitsOf(Kernel.Input.Range);

    /// <summary>A sum may wrap on its way, since its end fits this width.</summary>
    public int SumBits => Math.Max(Place.BitsOf(Kernel.Output.Range) + Shift, HasInnerSums ? WordBits + InnerShift : 0);

    public int WeightBits { get; } =
        new ValueRange(0, Sums.Max(sum => sum.Products.Max(product => Math.Abs(product.Weight)))).Bits;

    public bool HasInnerSums => Sums[0].IsInner;

    public int FewestAwaited { get; } = Sums.Min(sum => sum.Awaits);

    public int MostAwaited { get; } = Sums.Max(sum => sum.Awaits);

    /// <summary>The inputs that one round takes.</summary>
    public int Inputs { get; } = Sums.Sum(sum => sum.Awaits);

    /// <summary>A sum for each phase, in the order of their turns. A tap of zero takes no clock.</summary>
    public static StepProgram Of(PolyphaseKernel kernel)
    {
        (long up, long down) = (kernel.Rate.Reduced.Up, kernel.Rate.Reduced.Down);
        StoredSum SumOf(int output)
        {
            ImmutableArray<long> taps = kernel.Phases[(int)(output * down % up) * kernel.Rate.CommonFactor];
            IEnumerable<StoredProduct> products = taps.Select((tap, age) => new StoredProduct(tap, age))
                .Where(product => product.Weight != 0)
                .DefaultIfEmpty();
            return new([.. products], Awaits: (int)(((output + 1) * down / up) - (output * down / up)));
        }

        return new(kernel, [.. Enumerable.Range(0, (int)up).Select(SumOf)], kernel.Shift);
    }

    /// <summary>
    /// A sum for each section, and then the outputs. Each round adds a word to the inner ring for each section, so an
    /// age there says which section's output it is, and of which round.
    /// </summary>
    public static StepProgram Of(AllpassKernel kernel)
    {
        int stride = kernel.Rate.Down;
        int sections = kernel.Branches.Sum(branch => branch.Length);

        // The weight of u[n-1] would be the widest by a bit, so it is taken in halves.
        long half = 1L << (kernel.CoefficientBits - 1);
        List<StoredSum> sums = [];
        List<StoredProduct> ends = [];
        foreach ((int branch, ImmutableArray<long> coefficients) in kernel.Branches.Index())
        {
            var u = new StoredProduct(Weight: 1, Age: branch * (stride - 1));
            foreach (long c in coefficients)
            {
                StoredProduct past = u with { Weight = half, Age = u.Age + (u.IsInner ? sections : stride) };
                StoredProduct y = new(-c, Age: sections - 1, IsInner: true);
                sums.Add(new([u with { Weight = c }, y, past, past], Awaits: 0, IsInner: true));
                u = new(Weight: 1, Age: 0, IsInner: true);
            }

            ends.Add(u.IsInner ? u with { Age = sections - sums.Count } : u);
        }

        sums.AddRange(
            stride == 2 ? [new([.. ends], Awaits: 2)] : [new([ends[0]], Awaits: 0), new([ends[1]], Awaits: 1)]
        );
        return new(kernel, [.. sums], kernel.Shift)
        {
            GuardBits = kernel.GuardBits,
            InnerShift = kernel.CoefficientBits,
            WordBits = Place.BitsOf(kernel.WordRange),
        };
    }

    /// <summary>How many words of one of its rings it reads.</summary>
    public int History(bool isInner) =>
        Sums.SelectMany(sum => sum.Products).Max(product => product.IsInner == isInner ? product.Age : 0) + 1;
}
