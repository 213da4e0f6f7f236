using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Structures;

namespace FilterGen.FixedPoint.Searching;

internal enum Change
{
    Structure,
    Rounding,
    Coefficients,
    OutputStep,
    Scaling,
    Order,
    Margin,
    Pairing,
}

/// <summary>The plans that the search starts from, and those that are one change away from another.</summary>
internal sealed class Variations(DesignedFilter filter, DigitalDesign design, FixedPointOptions options)
{
    private static readonly ImmutableArray<int> Stretches = [1, -1, 2, -2];

    // Coefficients that are nearer the design often cost a processor no more.
    private static readonly ImmutableArray<double> Reserves = [0.5, 0.8, 0.95, 0.99];

    private ImmutableArray<AlternativeDesign>? _margins;

    /// <summary>One for each structure that may be used.</summary>
    public IEnumerable<Plan> Seeds =>
        SectionForm
            .General.Append(SectionForm.Wave)
            .Where(form =>
                options.Structure is null
                || options.Structure == form.Key
                || (options.Structure == Network.Mixed && form != SectionForm.Wave)
            )
            .Select(form => new Plan(
                design,
                form == SectionForm.Wave ? [] : [.. SectionsOf(design).Select((_, i) => new Slot(i, i, form))],
                IsShort: options.Costs.CostGrowsWithCoefficientBits,
                options.Costs.FavoursTruncation,
                options.MaxStepBits
            ));

    /// <summary>
    /// A processor with a long multiply gains little by short coefficients, so it keeps the design's own response
    /// unless a wide tolerance or a low fidelity asks for the trade.
    /// </summary>
    private bool MayShorten =>
        options.Costs.CostGrowsWithCoefficientBits
        || options.ToleranceDb > FixedPointOptions.DefaultToleranceDb
        || options.Fidelity is { IsHard: true, Db: < FidelityLimit.DefaultDb };

    /// <summary>Each is another filter, which only the mask alone allows.</summary>
    private ImmutableArray<AlternativeDesign> Margins =>
        _margins ??= options.Fidelity.Db is not null
            ? []
            : [.. filter.Alternatives().Where(other => SectionsOf(other.Design).Length == SectionsOf(design).Length)];

    /// <summary>The likeliest to help come first.</summary>
    public IEnumerable<(Change Change, Plan Plan)> Of(Plan plan)
    {
        ImmutableArray<Slot> slots = plan.Slots;
        Plan With(IEnumerable<Slot> changed) => plan with { Slots = [.. changed] };

        foreach (
            Plan other in options.Costs.UsesOnlyAdders
                ? Plan.Chains.Select(digits => plan with { LongestChain = digits })
                : [plan with { Truncates = !plan.Truncates }]
        )
        {
            yield return (Change.Rounding, other);
        }

        yield return (Change.Coefficients, plan with { IsShort = MayShorten });
        foreach (int bits in Enumerable.Range(0, options.MaxStepBits + 1))
        {
            yield return (Change.OutputStep, plan with { StepBits = bits });
        }

        foreach (int change in new[] { 1, -1 })
        {
            yield return (
                Change.Scaling,
                With(slots.Select(slot => slot.Form.CanStretch ? slot with { Stretch = slot.Stretch + change } : slot))
            );
        }

        foreach ((Change, Plan) change in Rescalings(plan).Concat(ForSmallProcessor(plan, options.Costs)))
        {
            yield return change;
        }

        yield return (Change.Order, With(slots.Reverse()));
        foreach ((_, DigitalDesign other) in options.WordBits is null ? Margins : [])
        {
            yield return (Change.Margin, plan with { Design = other });
        }

        for (int i = 1; i < slots.Length; i++)
        {
            (Slot a, Slot b, ImmutableArray<Section> given) = (slots[i - 1], slots[i], SectionsOf(plan.Design));
            yield return (Change.Order, With(slots.SetItem(i - 1, b).SetItem(i, a)));
            if (
                given[a.Zeros].IsFirstOrder == given[b.Zeros].IsFirstOrder
                && !given[a.Zeros].Zeros.SequenceEqual(given[b.Zeros].Zeros)
            )
            {
                yield return (
                    Change.Pairing,
                    With(slots.SetItem(i - 1, a with { Zeros = b.Zeros }).SetItem(i, b with { Zeros = a.Zeros }))
                );
            }
        }

        foreach (SectionForm form in options.Structure is null or Network.Mixed ? SectionForm.General : [])
        {
            foreach ((int index, Slot slot) in slots.Index().Where(slot => slot.Item.Form != form))
            {
                yield return (Change.Structure, With(slots.SetItem(index, slot with { Form = form, Stretch = 0 })));
            }
        }
    }

    /// <summary>How a plan differs from the plain one of its structure; empty if it does not.</summary>
    public string Describe(Plan plan)
    {
        string Numbers(Func<Slot, int> number) =>
            string.Join(' ', plan.Slots.Select(slot => Invariant($"{number(slot)}")));
        string?[] phrases =
        [
            plan.StructureKey == Network.Mixed ? string.Join(" + ", plan.Slots.Select(slot => slot.Form.Key)) : null,
            plan.Slots.Index().Any(slot => slot.Item.Poles != slot.Index)
                ? $"sections in the order {Numbers(slot => slot.Poles + 1)}"
                : null,
            plan.Slots.Any(slot => slot.Zeros != slot.Poles)
                ? $"zeros from sections {Numbers(slot => slot.Zeros + 1)}"
                : null,
            plan.Slots.Any(slot => slot.Stretch != 0)
                ? $"inner states shifted by {Numbers(slot => slot.Stretch)} bits"
                : null,
            plan.Resonates ? "all-passes in state-variable form" : null,
            plan.FillsWords ? "each stage at its own scale" : null,
            plan.SpareBits == 0 ? null : $"{Numerics.Quantity.Count(plan.SpareBits, "spare bit")} in each word",
            plan.Design == design ? null : Margins.Single(other => other.Design == plan.Design).Phrase,
            plan.IsShort == options.Costs.CostGrowsWithCoefficientBits ? null
            : plan.IsShort ? "short coefficients"
            : "long coefficients",
            plan.Reserve == Plan.FirstReserve ? null : "kept nearer the design",
            plan.Truncates == options.Costs.FavoursTruncation ? null
            : plan.Truncates ? "products rounded down"
            : "products rounded to nearest",
            plan.LongestChain == Plan.WholeChain ? null
            : plan.LongestChain == 1 ? "each digit rounded alone"
            : "digits rounded in pairs",
            plan.Walk == 0 ? null : "annealed coefficients",
            plan.StepBits == 0 ? null : Invariant($"output in steps of {1L << plan.StepBits} LSB"),
        ];
        return string.Join("; ", phrases.OfType<string>());
    }

    private static IEnumerable<(Change, Plan)> Rescalings(Plan plan) =>
        [
            .. plan.Slots.IsEmpty
                ? [(Change.Scaling, plan with { Resonates = !plan.Resonates })]
                : Array.Empty<(Change, Plan)>(),
            .. from place in plan.Slots.Index()
            where place.Item.Form.CanStretch
            from change in Stretches
            select (
                Change.Scaling,
                plan with
                {
                    Slots = plan.Slots.SetItem(place.Index, place.Item with { Stretch = place.Item.Stretch + change }),
                }
            ),
        ];

    private static IEnumerable<(Change, Plan)> ForSmallProcessor(Plan plan, CostModel costs) =>
        [
            .. !costs.LacksLongMultiply
                ? []
                : Reserves
                    .Select(reserve => (Change.Coefficients, plan with { Reserve = reserve }))
                    .Append((Change.Scaling, plan with { FillsWords = !plan.FillsWords })),
            .. Enumerable
                .Range(0, costs.ShiftsBitByBit ? 8 : 0)
                .Select(bits => (Change.Scaling, plan with { SpareBits = bits })),
        ];

    private static ImmutableArray<Section> SectionsOf(DigitalDesign design) => ((Cascade)design.Coefficients).Sections;
}
