using FilterGen.Datapaths;
using FilterGen.Design;
using FilterGen.Design.Irrational;
using FilterGen.Reports;
using FilterGen.Specs;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.Building;

/// <summary>What C and HDL targets share: the datapath and its checks.</summary>
internal abstract class DigitalRealisation(Specification specification, Target target, FixedPointFilter filter) : Realisation(specification, target)
{
    public override ILinearFilter Linear => filter.Quantised;

    public override IDesign Design => filter.Design;

    protected FixedPointFilter FixedPoint => filter;

    public override FixedPointFilter RequireDatapath() => filter;

    public override TargetReport Simulate()
    {
        var trial = new DatapathTrial(filter);
        int extra = filter.Quantised is Fir ? filter.Design.Coefficients.Order - Specification.Filter.Digital!.Coefficients.Order : 0;
        return new TargetReport(Target, [.. trial.Checks, .. FitCheck()])
        {
            Digital = new DigitalFigures(filter, trial.NoiseLsb, trial.SnrDb, trial.Seen),
            Notes = extra == 0 ? [] : [Invariant($"It has {extra} more taps than the design, {(filter.Options.WordBits is null ? "which together take fewer adders" : "so that 16-bit ones meet the mask")}. To keep the design's length and delay, set taps in [filter].")],
        };
    }

    /// <summary>A fit and its rounding share one tolerance.</summary>
    private IEnumerable<Check> FitCheck() => Specification.Filter is IrrationalFilter { Approximation: RationalFit fit }
        ? [Check.Follows("fit", "the rounded filter is", fit.Measure(filter.Quantised), fit.Yardstick.Band, fit.ToleranceDb)]
        : [];
}
