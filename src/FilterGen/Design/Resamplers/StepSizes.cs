using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.Design.Taps;

namespace FilterGen.Design.Resamplers;

/// <summary>
/// Estimates the sizes of a plan's steps by formulas, so that many plans can be ranked without a design.
/// </summary>
internal static class StepSizes
{
    // An outer step's stopband may start about this far through the image of the transition.
    private const double UsedTransitionShare = 0.6;

    // What a step costs for each sample that it takes or gives, an integrator or a comb, and an all-pass section, all
    // in multiply-adds.
    private const double SampleWork = 2;
    private const double IntegratorWork = 1;
    private const double SectionWork = 3;

    // A CIC whose words grow by more than this needs double words for 16-bit samples.
    private const int SingleWordGrowthBits = 16;

    /// <summary>About how many taps or all-pass sections a step needs; for a CIC, its order.</summary>
    public static double Estimate(RatePlan plan, int index)
    {
        StepShape step = plan.Steps[index];
        Resampler resampler = plan.Resampler;
        double usedHz = double.Lerp(resampler.PassHz, resampler.StopHz, UsedTransitionShare);
        double edgeHz = index == 0 ? resampler.StopHz : step.InnerRate - usedHz;
        double symmetricHz = Math.Max(resampler.PassHz, step.InnerRate - edgeHz);
        double stopDb = plan.AttenuationDb(index);
        double passDb = -20 * Math.Log10(ToleranceScheme.DeviationOfRipple(plan.RippleDb(index)));
        double Length(double meanDb, double widthHz) =>
            Math.Max(
                1
                    + (
                        (meanDb - ToleranceScheme.KaiserOffsetDb)
                        * step.FilterRate
                        / ToleranceScheme.KaiserSlopeDb
                        / widthHz
                    ),
                step.Factor + 1
            );

        double tiedDb = Math.Max(stopDb - (10 * Math.Log10(step.Factor - 1)), passDb);
        return step.Kind switch
        {
            StepKind.Fir => Length((stopDb + passDb) / 2, edgeHz - resampler.PassHz),
            StepKind.Nyquist => Length(tiedDb, step.InnerRate - (2 * symmetricHz)),
            StepKind.Allpass => AllpassDesigns.CountSections(symmetricHz / step.FilterRate, stopDb),
            _ => plan.Cic!.Count,
        };
    }

    /// <summary>About the order of the filter that equals all the steps.</summary>
    public static double EstimateOrder(RatePlan plan) =>
        plan.Steps.Index().Sum(step => Order(plan, step.Index) * plan.Resampler.RateHz / step.Item.FilterRate);

    /// <summary>About how many multiply-adds a second the steps are worth, on no target in particular.</summary>
    public static double EstimateWork(RatePlan plan) =>
        plan.Steps.Select((step, i) => Work(step, Estimate(plan, i))).Sum();

    /// <summary>The same for its design.</summary>
    public static double Work(RatePlan plan, SteppedDesign design) =>
        plan.Reordered(design.Steps).Zip(plan.Steps, (step, shape) => Work(shape, SizeOf(step.Rated.Filter))).Sum();

    private static int SizeOf(DigitalFilter filter) =>
        filter switch
        {
            HalfBandAllpass pair => pair.Coefficients.Length,
            Cic cic => cic.Count,
            _ => filter.Order + 1,
        };

    private static double Work(StepShape step, double size)
    {
        double samples = step.InnerRate + step.OuterRate;
        double arithmetic = step.Kind switch
        {
            StepKind.Fir => size * step.OuterRate / step.Factor,
            StepKind.Nyquist => size * step.OuterRate / step.Factor * (step.Factor - 1) / step.Factor,
            StepKind.Allpass => SectionWork * size * step.InnerRate,
            _ => IntegratorWork * size * samples * (size * Math.Log2(step.Factor) > SingleWordGrowthBits ? 2 : 1),
        };
        return arithmetic + (SampleWork * samples);
    }

    private static double Order(RatePlan plan, int index) =>
        Estimate(plan, index)
        * plan.Steps[index].Kind switch
        {
            StepKind.Allpass => 2,
            StepKind.Cic => plan.Steps[index].Factor - 1,
            _ => 1,
        };
}
