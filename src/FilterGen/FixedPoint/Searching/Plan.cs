using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Structures;

namespace FilterGen.FixedPoint.Searching;

/// <summary>One section of a cascade, and its structure.</summary>
/// <param name="Poles">Which of the design's sections gives its denominator.</param>
/// <param name="Zeros">Which gives its numerator.</param>
/// <param name="Form">Its structure.</param>
/// <param name="Stretch">See <see cref="SectionForm.Lay"/>.</param>
internal readonly record struct Slot(int Poles, int Zeros, SectionForm Form, int Stretch = 0);

/// <summary>The choices that fix a datapath. Its coefficients and word lengths follow from them.</summary>
/// <param name="Design">The design, or another with its margin spent differently.</param>
/// <param name="Slots">The sections from the input on; none for the pair of all-passes.</param>
/// <param name="IsShort">Whether coefficients are as cheap as the response allows, not as long as a word.</param>
/// <param name="Truncates">Whether products are rounded down.</param>
/// <param name="StepBits">The output is a multiple of 2 to this power.</param>
/// <param name="Reserve">See <see cref="GainLimits"/>.</param>
internal sealed record Plan(
    DigitalDesign Design,
    ImmutableArray<Slot> Slots,
    bool IsShort,
    bool Truncates,
    int StepBits = 0,
    double Reserve = Plan.FirstReserve
)
{
    public const double FirstReserve = 0.02;
    public const int WholeChain = 64;

    /// <summary>The values of <see cref="LongestChain"/> that are worth trying.</summary>
    public static ImmutableArray<int> Chains { get; } = [1, 2, WholeChain];

    /// <summary>Whether a pair of all-passes takes the state-variable form where that suits.</summary>
    public bool Resonates { get; init; }

    /// <summary>Whether each stage fills its words, even at the price of a shift between two.</summary>
    public bool FillsWords { get; init; }

    /// <summary>
    /// Bits at the top of every word that are left unused, which moves the shifts at the filter's ends.
    /// </summary>
    public int SpareBits { get; init; }

    /// <summary>Where products are sums of shifts: the most digits that share one rounding.</summary>
    public int LongestChain { get; init; } = WholeChain;

    /// <summary>Which walk of <see cref="CoefficientAnnealing"/> the coefficients take; 0 for none.</summary>
    public int Walk { get; init; }

    public string StructureKey =>
        Slots.IsEmpty ? SectionForm.Wave.Key
        : Slots.DistinctBy(slot => slot.Form).Count() > 1 ? Network.Mixed
        : Slots[0].Form.Key;

    public bool Equals(Plan? other) =>
        other is not null && Slots.SequenceEqual(other.Slots) && Scalars.Equals(other.Scalars);

    public override int GetHashCode() => Slots.Aggregate(Scalars.GetHashCode(), HashCode.Combine);

    private (DigitalDesign, bool, bool, int, double, bool, bool, int, int, int) Scalars =>
        (Design, IsShort, Truncates, StepBits, Reserve, Resonates, FillsWords, SpareBits, LongestChain, Walk);

    /// <summary>Null for a pair of all-passes that the design does not have.</summary>
    public Network? ToNetwork()
    {
        if (Slots.IsEmpty)
        {
            return AllpassPair.Of(Design) is { } pair ? Network.Pair(pair, Resonates) : null;
        }

        ImmutableArray<Section> given = ((Cascade)Design.Coefficients).Sections;
        bool isAsDesigned = Slots.Index().All(slot => slot.Item.Poles == slot.Index && slot.Item.Zeros == slot.Index);
        ImmutableArray<Section> sections = isAsDesigned
            ? given
            : SectionPlanner.Levelled(
                Slots.Select(slot => given[slot.Zeros] with { A1 = given[slot.Poles].A1, A2 = given[slot.Poles].A2 }),
                [.. Design.Grid.Select(hertz => hertz / Design.SampleRate)]
            );
        return Network.Cascade(sections, Slots.Zip(sections, (slot, section) => slot.Form.Lay(section, slot.Stretch)));
    }
}
