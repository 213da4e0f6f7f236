using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital.Checks;
using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Fractional;
using FilterGen.Design.Rational;
using FilterGen.Design.Responses;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Reports;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Digital;

/// <summary>What C and HDL targets share: the datapath and its checks.</summary>
internal abstract class DigitalRealisation(BuildJob job, Target target, FixedPointFilter filter)
    : Realisation(job, target)
{
    public override ILinearFilter Linear => filter.Quantised;

    public override IDesign Design => filter.Design;

    /// <summary>How near the datapath comes to the limits of this target.</summary>
    public virtual Strains Strains => Strains.None;

    protected FixedPointFilter FixedPoint => filter;

    /// <summary>An FIR filter that its limits size may be built from a longer design on them.</summary>
    private int ExtraTaps => filter.Design.Coefficients.Order - ((DigitalDesign)Job.Design).Coefficients.Order;

    private IEnumerable<string> SparseNotes => SparseTaps.Describe((DigitalDesign)Job.Design, filter.Design);

    private string Delays => string.Join(' ', SparseTaps.DescribeDelays((DigitalDesign)Job.Design, filter.Design));

    public override FixedPointFilter RequireDatapath() => filter;

    public override ISampleFilter RequireSampleFilter() => new SingleRateSamples(filter);

    public override TargetReport Simulate()
    {
        GuaranteeResults results = GuaranteeChecks.Run(filter);
        Headroom headroom = filter.Headroom;
        var figures = new DigitalFigures(filter, results.Noise, results.Seen)
        {
            PassbandError = filter.MeasurePassbandError(),
            HasOwnDesign = filter.Design != Job.Design,
            SafeGainDb = headroom.CanSaturate ? headroom.FindSafeGainDb() : null,
        };
        return new TargetReport(Target, ReportOn(figures), [.. results.Checks, .. FitCheck()])
        {
            Notes = [.. LengthNote(), .. LongSums.Describe(Job.Filter, filter)],
        };
    }

    public override Check SameAs(Realisation leader, string leaderName) =>
        SameBitsCheck.Run(filter, leader.RequireDatapath(), leaderName);

    /// <summary>The back end's own report, around the figures that all digital targets have.</summary>
    protected abstract DigitalReport ReportOn(DigitalFigures figures);

    private IEnumerable<string> LengthNote()
    {
        if (SparseNotes.Any())
        {
            yield return $"{string.Join(' ', SparseNotes)} {Delays} "
                + "The fidelity is against the design with those taps, which report.json gives as its reference. "
                + "To keep the design and its delay, set taps.";
        }
        else if (ExtraTaps != 0)
        {
            string purpose = filter.Options.WordBits is null
                ? "which together cost less"
                : $"so that 16-bit ones meet the {(Job.Filter.Mask is null ? "limits" : "mask")}";
            string table = Job.Filter is ChainFilter ? "each FIR stage" : "[filter]";
            yield return Invariant($"It has {ExtraTaps} more taps than the design, {purpose}. {Delays} ")
                + "Its fidelity is against that longer design, which report.json gives as its reference. "
                + $"To keep the design's length and delay, set taps in {table}.";
        }
    }

    /// <summary>A fit and its rounding share one tolerance.</summary>
    private IEnumerable<Check> FitCheck()
    {
        if (Job.Design is ApproximatedDesign { Approximation: RationalFit fit })
        {
            Deviation error = fit.Measure(filter.Quantised);
            yield return Check.Follows(
                "fit",
                "the rounded filter is",
                error,
                fit.ReferenceResponse.Band,
                fit.ToleranceDb
            );
        }
        else if (Job.Design is DiscretizedDesign { Mapping: AnalogMapping.Fit } fitted)
        {
            yield return AnalogGainCheck.Run(fitted, filter.Quantised);
        }
    }
}
