using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Structures;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Searching;

/// <summary>
/// The plans that the search starts from, those that are one change away from another, and their names.
/// </summary>
internal sealed class Variations(DesignedFilter filter, DigitalDesign design, FixedPointOptions options)
{
    private const int MaxSpareBits = 7;

    // These are added to the state shift of all sections together, and to that of one section alone.
    private static readonly ImmutableArray<int> JointStateShifts = [1, -1];
    private static readonly ImmutableArray<int> SingleStateShifts = [1, -1, 2, -2];

    // Coefficients that are nearer the design often cost a processor no more.
    private static readonly ImmutableArray<double> WideGuardBands = [0.5, 0.8, 0.95, 0.99];

    private ImmutableArray<AlternativeDesign>? _alternatives;

    /// <summary>Whether each section may have its own structure.</summary>
    public bool MayMixStructures => options.Structure is null or SectionNetwork.Mixed;

    /// <summary>
    /// A processor with a long multiply gains little by short coefficients, so it keeps the design's own response
    /// unless a wide tolerance or a low fidelity asks for the trade.
    /// </summary>
    private bool MayShorten =>
        options.Costs.CostGrowsWithCoefficientBits
        || options.ToleranceDb > FixedPointLimits.DefaultToleranceDb
        || options.Fidelity is { IsHard: true, Db: < FidelityLimit.DefaultDb };

    /// <summary>The plain plan of each structure that may be used.</summary>
    public IEnumerable<Plan> StartingPlans() =>
        SectionForm.General.Append(SectionForm.Wave).Where(IsAllowed).Select(PlainPlan);

    /// <summary>
    /// The plans that are one change away, the likeliest to help first. Each is made only when reached.
    /// </summary>
    public IEnumerable<Neighbour> NeighboursOf(Plan plan) =>
        Roundings(plan)
            .Append(new(Change.Coefficients, plan with { HasShortCoefficients = MayShorten }))
            .Concat(OutputSteps(plan))
            .Concat(StateScalings(plan))
            .Concat(ChangesForSmallProcessor(plan))
            .Append(new(Change.Order, plan with { Sections = [.. plan.Sections.Reverse()] }))
            .Concat(OtherDesigns(plan))
            .Concat(Swaps(plan))
            .Concat(OtherForms(plan));

    /// <summary>How a plan differs from the plain one of its structure; empty if it does not.</summary>
    public string Describe(Plan plan) => string.Join("; ", DescribeLayout(plan).Concat(DescribeArithmetic(plan)));

    private static int SectionCount(DigitalDesign design) => ((Cascade)design.Coefficients).Sections.Length;

    private static IEnumerable<Neighbour> StateScalings(Plan plan)
    {
        static SectionChoice Shifted(SectionChoice section, int bits) =>
            section.Form.CanShiftState ? section with { StateShift = section.StateShift + bits } : section;

        foreach (int bits in JointStateShifts)
        {
            yield return new(
                Change.Scaling,
                plan with
                {
                    Sections = [.. plan.Sections.Select(one => Shifted(one, bits))],
                }
            );
        }

        if (plan.IsAllpassPair)
        {
            yield return new(Change.Scaling, plan with { UsesResonators = !plan.UsesResonators });
        }

        foreach ((int index, SectionChoice section) in plan.Sections.Index().Where(one => one.Item.Form.CanShiftState))
        {
            foreach (int bits in SingleStateShifts)
            {
                yield return new(
                    Change.Scaling,
                    plan with
                    {
                        Sections = plan.Sections.With(index, Shifted(section, bits)),
                    }
                );
            }
        }
    }

    /// <summary>Swaps each two neighbouring sections, and then their zeros alone.</summary>
    private static IEnumerable<Neighbour> Swaps(Plan plan)
    {
        for (int i = 1; i < plan.Sections.Count; i++)
        {
            SectionChoice a = plan.Sections[i - 1];
            SectionChoice b = plan.Sections[i];
            yield return new(Change.Order, plan with { Sections = plan.Sections.With(i - 1, b).With(i, a) });

            Section zerosOfA = plan.DesignSections[a.Zeros];
            Section zerosOfB = plan.DesignSections[b.Zeros];
            if (zerosOfA.IsFirstOrder == zerosOfB.IsFirstOrder && !zerosOfA.Zeros.SequenceEqual(zerosOfB.Zeros))
            {
                SectionChoices swapped = plan
                    .Sections.With(i - 1, a with { Zeros = b.Zeros })
                    .With(i, b with { Zeros = a.Zeros });
                yield return new(Change.Pairing, plan with { Sections = swapped });
            }
        }
    }

    private static IEnumerable<string> DescribeLayout(Plan plan)
    {
        string Numbers(Func<SectionChoice, int> number) =>
            string.Join(' ', plan.Sections.Select(section => Invariant($"{number(section)}")));

        if (plan.StructureKey == SectionNetwork.Mixed)
        {
            yield return string.Join(" + ", plan.Sections.Select(section => section.Form.Key));
        }

        if (plan.Sections.Index().Any(section => section.Item.Poles != section.Index))
        {
            yield return $"sections in the order {Numbers(section => section.Poles + 1)}";
        }

        if (plan.Sections.Any(section => section.Zeros != section.Poles))
        {
            yield return $"zeros from sections {Numbers(section => section.Zeros + 1)}";
        }

        if (plan.Sections.Any(section => section.StateShift != 0))
        {
            yield return $"inner states shifted by {Numbers(section => section.StateShift)} bits";
        }

        if (plan.UsesResonators)
        {
            yield return "all-passes in state-variable form";
        }

        if (plan.FillsWords)
        {
            yield return "each stage at its own scale";
        }

        if (plan.SpareBits != 0)
        {
            yield return $"{Quantity.Count(plan.SpareBits, "spare bit")} in each word";
        }
    }

    private IEnumerable<string> DescribeArithmetic(Plan plan)
    {
        if (plan.Design != design)
        {
            yield return DesignAlternatives().Single(other => other.Design == plan.Design).Phrase;
        }

        if (plan.HasShortCoefficients != options.Costs.CostGrowsWithCoefficientBits)
        {
            yield return plan.HasShortCoefficients ? "short coefficients" : "long coefficients";
        }

        if (plan.GuardBand != Plan.DefaultGuardBand)
        {
            yield return "kept nearer the design";
        }

        if (plan.Truncates != options.Costs.FavoursTruncation)
        {
            yield return plan.Truncates ? "products rounded down" : "products rounded to nearest";
        }

        if (plan.DigitsPerGroup != Plan.AllDigits)
        {
            yield return plan.DigitsPerGroup == 1 ? "each digit rounded alone" : "digits rounded in pairs";
        }

        if (plan.AnnealingSeed is not null)
        {
            yield return "annealed coefficients";
        }

        if (plan.StepBits != 0)
        {
            yield return Invariant($"output in steps of {1L << plan.StepBits} LSB");
        }
    }

    private bool IsAllowed(SectionForm form) =>
        options.Structure switch
        {
            null => true,
            SectionNetwork.Mixed => form != SectionForm.Wave,
            string key => key == form.Key,
        };

    private Plan PlainPlan(SectionForm form)
    {
        SectionChoices sections =
            form == SectionForm.Wave
                ? []
                :
                [
                    .. Enumerable
                        .Range(0, SectionCount(design))
                        .Select(i => new SectionChoice(Poles: i, Zeros: i, form)),
                ];
        return new Plan(
            design,
            sections,
            HasShortCoefficients: options.Costs.CostGrowsWithCoefficientBits,
            Truncates: options.Costs.FavoursTruncation,
            StepBits: options.MaxStepBits
        );
    }

    private IEnumerable<Neighbour> Roundings(Plan plan) =>
        options.Costs.UsesOnlyAdders
            ? Plan.GroupSizes.Select(digits => new Neighbour(Change.Rounding, plan with { DigitsPerGroup = digits }))
            : [new(Change.Rounding, plan with { Truncates = !plan.Truncates })];

    private IEnumerable<Neighbour> OutputSteps(Plan plan) =>
        Enumerable
            .Range(0, options.MaxStepBits + 1)
            .Select(bits => new Neighbour(Change.OutputStep, plan with { StepBits = bits }));

    private IEnumerable<Neighbour> ChangesForSmallProcessor(Plan plan)
    {
        if (options.Costs.LacksLongMultiply)
        {
            foreach (double guardBand in WideGuardBands)
            {
                yield return new(Change.Coefficients, plan with { GuardBand = guardBand });
            }

            yield return new(Change.Scaling, plan with { FillsWords = !plan.FillsWords });
        }

        if (options.Costs.ShiftsBitByBit)
        {
            for (int bits = 0; bits <= MaxSpareBits; bits++)
            {
                yield return new(Change.Scaling, plan with { SpareBits = bits });
            }
        }
    }

    /// <summary>Each is another filter, so it is tried only where no fidelity is asked for.</summary>
    private IEnumerable<Neighbour> OtherDesigns(Plan plan)
    {
        if (!options.IsHardware || options.Fidelity.Db is not null)
        {
            yield break;
        }

        foreach (AlternativeDesign other in DesignAlternatives())
        {
            yield return new(Change.Margin, plan with { Design = other.Design });
        }
    }

    /// <summary>Gives one section at a time each other structure.</summary>
    private IEnumerable<Neighbour> OtherForms(Plan plan)
    {
        if (!MayMixStructures)
        {
            yield break;
        }

        foreach (SectionForm form in SectionForm.General)
        {
            foreach ((int index, SectionChoice section) in plan.Sections.Index().Where(one => one.Item.Form != form))
            {
                SectionChoice changed = section with { Form = form, StateShift = 0 };
                yield return new(Change.Structure, plan with { Sections = plan.Sections.With(index, changed) });
            }
        }
    }

    /// <summary>
    /// Designs, on the first call, the filters of as many sections that spend the margin differently.
    /// </summary>
    private ImmutableArray<AlternativeDesign> DesignAlternatives()
    {
        _alternatives ??= [.. filter.Alternatives().Where(other => SectionCount(other.Design) == SectionCount(design))];
        return _alternatives.Value;
    }
}
