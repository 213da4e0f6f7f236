using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Chains;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.FixedPoint.Searching;
using FilterGen.FixedPoint.Taps;

namespace FilterGen.FixedPoint;

/// <summary>
/// Runs the search that suits a design: for taps, for a cascade of sections, or for several kinds of kernel.
/// </summary>
internal static class DatapathFinder
{
    /// <summary>The cheapest datapath that the search finds, by the target's costs.</summary>
    public static FixedPointFilter Find(DesignedFilter filter, FixedPointOptions options)
    {
        DigitalDesign design = filter.Design;
        double roundingNoiseLsb = Math.Sqrt(FixedPointLimits.RoundingVariance);
        if (options.MaxPredictedNoiseLsb <= roundingNoiseLsb)
        {
            throw FixedPointLimits.RoundingIsTooLoud(roundingNoiseLsb);
        }

        options = options with { ToleranceDb = Math.Min(options.ToleranceDb, design.SpareDb) };
        return design switch
        {
            ChainDesign or { Coefficients: Boxcar or Comb } => ChainSearch.Run(filter, options),
            DirectDesign { Coefficients: Fir } direct => new FirSearch(filter, direct, options).Run(),
            DirectDesign { Coefficients.Delay: > 0 } delayed => FindDelayed(filter, delayed, options),
            _ => FindSections(filter, options),
        };
    }

    private static FixedPointFilter FindSections(DesignedFilter filter, FixedPointOptions options) =>
        new DatapathSearch(SectionGoal.Of(filter, options.Widths), options).Run();

    /// <summary>A delay line ahead of a datapath changes nothing that is proved, so the search leaves it out.</summary>
    private static FixedPointFilter FindDelayed(DesignedFilter filter, DirectDesign design, FixedPointOptions options)
    {
        FixedPointFilter undelayed = FindSections(filter with { Design = design.Undelayed }, options);
        int delay = design.Coefficients.Delay;
        return undelayed with
        {
            Design = design,
            Quantised = undelayed.Quantised with { Delay = delay },
            Chain = undelayed.Chain with { Front = [new DelayKernel(delay, undelayed.Datapath.Input)] },
        };
    }
}
