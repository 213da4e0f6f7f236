using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.FixedPoint.Chains;

/// <summary>
/// Builds the kernels ahead of a chain's sections: the FIR stages, the longest first, since only the first reads the
/// narrow input sample; then the moving averages; then the combs. Neighbours become one FIR filter where that is
/// cheaper.
/// </summary>
internal sealed class FrontSearch(ChainDesign design, FixedPointOptions options)
{
    // The front's rounding may add this share of the output's step to its error.
    private const double ErrorShare = 1.0 / 16;

    // A longer moving average is always cheaper as a running sum than as more taps.
    private const int MaxMergedAverage = 32;

    private readonly SumKernels _sums = new(options);

    private readonly StageDesign[] _finite =
    [
        .. StagesOf<Fir>(design).OrderByDescending(stage => stage.Design.Coefficients.Order),
        .. StagesOf<Boxcar>(design).OrderBy(stage => stage.Design.Coefficients.Order),
    ];

    private readonly StageDesign[] _combs = [.. StagesOf<Comb>(design)];

    /// <exception cref="CannotMeetException">A stage cannot be rounded within its limits.</exception>
    public PartlyBuilt Run()
    {
        FrontDraft draft = FrontDraft.Start(options.Widths, design.Coefficients.Delay);
        Cascade? sections = design.Coefficients.Parts.OfType<Cascade>().SingleOrDefault();
        if (_finite.Length + _combs.Length > 0)
        {
            double[] maxErrors = AllowedErrors(sections);
            draft = AddFinite(draft, maxErrors);
            foreach ((int index, StageDesign comb) in _combs.Index())
            {
                var writer = new CombWriter(comb, laterCombs: _combs.Length - 1 - index, options);
                draft = comb.Stage.Attempt(() => writer.Add(draft, maxErrors[_finite.Length + index + 1]));
            }
        }

        return Finish(draft, sections);
    }

    private static IEnumerable<StageDesign> StagesOf<TFilter>(ChainDesign design) =>
        design.Stages.Where(stage => stage.Design.Coefficients is TFilter);

    private static bool MayMerge(StageDesign stage) =>
        stage.Design.Coefficients is not Boxcar { Length: > MaxMergedAverage };

    /// <summary>
    /// The error that one rounding may make ahead of each stage of the front, and after the last. All that follows it
    /// magnifies it by at most the product of their worst-case gains.
    /// </summary>
    private double[] AllowedErrors(Cascade? sections)
    {
        StageDesign[] stages = [.. _finite, .. _combs];
        double step = Math.ScaleB(1, options.MaxStepBits);
        double spareNoise = Math.Sqrt(
            Math.Pow(options.MaxPredictedNoiseLsb, 2) - (FixedPointLimits.RoundingVariance * step * step)
        );
        double[] errors = new double[stages.Length + 1];
        errors[^1] =
            Math.Min(ErrorShare * step, spareNoise / 2) / stages.Length / (sections?.SumImpulseMagnitudes() ?? 1);
        for (int i = stages.Length - 1; i >= 0; i--)
        {
            errors[i] = errors[i + 1] / stages[i].Design.Coefficients.SumImpulseMagnitudes();
        }

        return errors;
    }

    /// <summary>Each stage either joins the kernel before it or starts one of its own, whichever costs less.</summary>
    private FrontDraft AddFinite(FrontDraft start, double[] maxErrors)
    {
        // The last kernel reads what this draft gives, and starts at this stage.
        FrontDraft beforeLast = start;
        int firstOfLast = 0;
        FrontDraft draft = start;
        foreach ((int index, StageDesign stage) in _finite.Index())
        {
            FrontDraft narrowed = draft.Narrowed(maxErrors[index]);
            if (
                index > 0
                && MayMerge(stage)
                && Merge(beforeLast, _finite[firstOfLast..(index + 1)], narrowed) is { } merged
            )
            {
                draft = merged;
                continue;
            }

            beforeLast = narrowed;
            firstOfLast = index;
            draft = _sums.Add(narrowed, stage);
        }

        return draft;
    }

    /// <summary>
    /// Builds some stages as one kernel. The result is null if the last costs less in one of its own.
    /// </summary>
    /// <param name="beforeAll">What the one kernel would follow.</param>
    /// <param name="stages">At least two.</param>
    /// <param name="beforeOwn">What the last stage's own kernel would follow.</param>
    private FrontDraft? Merge(FrontDraft beforeAll, StageDesign[] stages, FrontDraft beforeOwn)
    {
        (FrontDraft? merged, double mergedCost) = Price(() => _sums.AddMerged(beforeAll, stages));
        (_, double separateCost) = Price(() => _sums.Add(beforeOwn, stages[^1]));
        return mergedCost <= separateCost ? merged : null;
    }

    /// <summary>A draft with what it would cost as a whole filter; null and endless if it cannot be built.</summary>
    private (FrontDraft? Draft, double Cost) Price(Func<FrontDraft> build)
    {
        try
        {
            FrontDraft draft = build();
            return (draft, options.Costs.Of(GainSearch.RoundOnly(draft.Front, options.SampleBits)).Total);
        }
        catch (CannotMeetException)
        {
            return (null, double.PositiveInfinity);
        }
    }

    private PartlyBuilt Finish(FrontDraft draft, Cascade? sections)
    {
        StageDesign AsBuilt(StageDesign stage) =>
            draft.Stages.FirstOrDefault(built => built.Stage == stage.Stage) ?? stage;

        ImmutableArray<StageDesign> stages = [.. design.Stages.Select(AsBuilt)];
        bool hasOwnStages = !stages.SequenceEqual(design.Stages);
        ChainDesign whole = hasOwnStages ? ChainDesign.Of(stages) : design;
        if (!draft.Front.IsEmpty)
        {
            whole = whole.AfterRounding(draft.Front.Filters, draft.Gain, [.. StagesOf<Cascade>(design)]);
        }

        Cascade? rest = sections?.Scaled(draft.Gain);
        DigitalDesign? restDesign = draft.Front.IsEmpty ? whole : DesignOf(rest);
        return new(whole, draft.Front, draft.Gain, restDesign)
        {
            HasOwnStages = hasOwnStages,
            LeastFidelityDb = draft.LeastFidelityDb,
            OwnLimits = draft.OwnLimits,
        };
    }

    private static DirectDesign? DesignOf(Cascade? sections) =>
        sections is null ? null : new(sections with { Delay = 0 }, gainDb: 0, sections.OwnGrid);
}
