using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.Numerics;

namespace FilterGen.Design.Resamplers;

/// <summary>Lists the plans that are worth a closer look for a resampler.</summary>
internal sealed class PlanList
{
    public const int MaxSteps = 5;
    public const int MaxStepTaps = 1 << 17;

    // A large factor pays only in the outermost step. Any other has at most this one, or a prime.
    private const int MaxInnerFactor = 8;

    // Plans of one class differ only in their factors, or in the kinds of their middle steps.
    private const int PlansPerClass = 2;

    // More steps of taps than the best plan has are of no use to any target if they take so many times its work.
    private const double MaxWorkRatio = 2.5;

    // Estimates must be under this share of a limit on size, since designs may come out longer.
    private const double SafeShare = 0.85;
    private const int MaxOrder = (int)(SafeShare * SteppedDesign.MaxEquivalentTaps);

    // The order falls a little more slowly than the transition widens.
    private const double WideningAllowance = 1.1;

    private readonly Resampler _resampler;
    private readonly bool _endsAtCore;

    // The factor that is split among the steps, and the other, which one of them takes whole.
    private readonly int _split;
    private readonly int _whole;

    private PlanList(Resampler resampler, bool endsAtCore)
    {
        _resampler = resampler;
        _endsAtCore = endsAtCore;
        (_whole, _split) = endsAtCore ? resampler.Rate : resampler.Rate.Inverse;
    }

    /// <summary>The best of each class, by their estimated work, the least first.</summary>
    /// <exception cref="CannotMeetException">Every plan needs too many taps.</exception>
    public static ImmutableArray<RatePlan> For(Resampler resampler)
    {
        RatePlan[] all = [.. new PlanList(resampler, true).Plans(), .. new PlanList(resampler, false).Plans()];
        RatePlan[] designable = [.. all.Where(HasStepsInReach).DistinctBy(Describe)];
        if (designable.Length == 0)
        {
            throw resampler.TooSharp();
        }

        double leastOrder = designable.Min(StepSizes.EstimateOrder);
        if (leastOrder > MaxOrder)
        {
            double wideEnoughHz = WideningAllowance * resampler.TransitionHz * leastOrder / MaxOrder;
            throw new CannotMeetException(
                "passband",
                Invariant(
                    $"the steps would equal one filter of about {leastOrder:0} taps, and {MaxOrder} is the limit"
                ),
                $"Widen the transition to {Quantity.Hertz(wideEnoughHz)} by a lower passband, "
                    + "or change the rate in two specifications."
            );
        }

        RatePlan[] byWork =
        [
            .. designable.Where(plan => StepSizes.EstimateOrder(plan) <= MaxOrder).OrderBy(StepSizes.EstimateWork),
        ];
        double mostWork = MaxWorkRatio * StepSizes.EstimateWork(byWork[0]);
        return
        [
            .. byWork
                .Where(plan =>
                    plan.Cic is not null
                    || plan.Steps.Length <= byWork[0].Steps.Length
                    || StepSizes.EstimateWork(plan) <= mostWork
                )
                .GroupBy(plan => (plan.Steps.Length, plan.Steps[0].Kind, plan.Cic is null, plan.Corrector < 0))
                .SelectMany(BestOfClass)
                .OrderBy(StepSizes.EstimateWork),
        ];
    }

    /// <summary>Hardware and PDM streams make a CIC cheaper than its work suggests, so the longest stays too.</summary>
    private static IEnumerable<RatePlan> BestOfClass(IEnumerable<RatePlan> byWork)
    {
        IEnumerable<RatePlan> longestCics = byWork
            .Where(plan => plan.Cic is not null)
            .DistinctBy(plan => plan.Cic!.Length)
            .OrderByDescending(plan => plan.Cic!.Length);
        return byWork.Take(PlansPerClass).Union(longestCics.Take(PlansPerClass));
    }

    private static string Describe(RatePlan plan) =>
        string.Join(", ", plan.Reordered(plan.Steps).Select(step => $"{step.Kind} {step.Rate}"));

    private static bool HasStepsInReach(RatePlan plan) =>
        Enumerable.Range(0, plan.Steps.Length).All(i => StepSizes.Estimate(plan, i) <= SafeShare * MaxSize(plan, i));

    private static double MaxSize(RatePlan plan, int index)
    {
        StepShape step = plan.Steps[index];
        double floorHz = index == 0 ? plan.Resampler.StopHz : step.InnerRate;
        double stretch = StepTaps.Stretch(StepSizes.Estimate(plan, index), step.FilterRate, floorHz);
        return step.Kind switch
        {
            StepKind.Fir => Math.Min(StepTaps.MaxFreeTaps * stretch, MaxStepTaps),
            StepKind.Nyquist => step.IsHalfBand ? 2 * StepTaps.MaxFreeTaps : StepTaps.MaxNyquistTaps,
            StepKind.Allpass => AllpassDesigns.MaxSections,
            _ => double.PositiveInfinity,
        };
    }

    private static IEnumerable<int> Divisors(int number) => Enumerable.Range(2, number - 1).Where(d => number % d == 0);

    private IEnumerable<RatePlan> Plans()
    {
        double coreRate = _endsAtCore ? _resampler.OutputRate : _resampler.InputRate;
        return Extend([], coreRate, _split, _whole)
            .Select(steps => RatePlan.Of(_resampler, steps, _endsAtCore))
            .OfType<RatePlan>();
    }

    /// <summary>Every way to complete some steps, which end at a rate, and leave parts of the two factors.</summary>
    private IEnumerable<ImmutableArray<StepShape>> Extend(
        ImmutableArray<StepShape> steps,
        double rate,
        int split,
        int whole
    )
    {
        if (split == 1)
        {
            return whole == 1 ? [steps] : [];
        }

        // The inner steps must have removed all that lies above half their rate.
        if (steps.Length == MaxSteps || (steps.Length > 0 && rate <= 2 * _resampler.StopHz))
        {
            return [];
        }

        return from factor in Divisors(split)
            from other in new[] { 1, whole }.Distinct()
            where other > 1 || factor == split || factor <= MaxInnerFactor || Divisors(factor).First() == factor
            let change = _endsAtCore ? new RateChange(other, factor) : new(factor, other)
            let shape = new StepShape(StepKind.Fir, change, rate, factor)
            where 2 * _resampler.StopHz < shape.FilterRate
            from kind in KindsFor(shape, isCore: steps.IsEmpty, isOutermost: factor == split)
            from all in Extend(steps.Add(shape with { Kind = kind }), shape.OuterRate, split / factor, whole / other)
            select all;
    }

    private IEnumerable<StepKind> KindsFor(StepShape shape, bool isCore, bool isOutermost)
    {
        yield return StepKind.Fir;
        if (shape.Rate.Up > 1 && shape.Rate.Down > 1)
        {
            yield break;
        }

        if (isOutermost)
        {
            yield return StepKind.Cic;
        }

        // These have their cutoff at half the inner rate, which must lie inside the transition.
        double cutoffHz = shape.InnerRate / 2;
        if (cutoffHz <= _resampler.PassHz || (isCore && cutoffHz >= _resampler.StopHz))
        {
            yield break;
        }

        if (shape.Factor == 2 || (isCore && shape.Factor <= MaxInnerFactor))
        {
            yield return StepKind.Nyquist;
        }

        if (shape.Factor == 2 && _resampler.AllowsAnyPhase)
        {
            yield return StepKind.Allpass;
        }
    }
}
