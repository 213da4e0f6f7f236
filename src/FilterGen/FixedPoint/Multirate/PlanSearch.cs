using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.Design.Resamplers;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.FixedPoint.Multirate;

/// <summary>
/// Finds a resampler's cheapest plan for a target. It prices a sketch of each plan, and then designs and rounds the
/// most promising ones.
/// </summary>
/// <param name="stage">A resampler, with its own design.</param>
/// <param name="builderOf">Gives what prices a plan for the target.</param>
internal sealed class PlanSearch(StageDesign stage, Func<RatePlan, RatePlanBuilder> builderOf)
{
    // So many plans are built and compared, and more only while none has succeeded.
    private const int ComparedPlans = 4;
    private const int MaxBuiltPlans = 10;

    // A sketch may cost this many times as much as the plan that it stands for.
    private const double SketchError = 1.1;

    private const int MaxListedPlans = 12;

    private readonly Resampler _resampler = (Resampler)stage.Stage.Filter;
    private readonly List<PricedPlan> _built = [];
    private readonly List<(RatePlanBuilder Plan, CannotMeetException Reason)> _refused = [];

    // The cheapest so far that keeps the mask.
    private (PricedPlan Plan, SteppedDesign Design, ResponseGuarantee Response)? _best;

    private double BestCost => _best?.Plan.Cost ?? double.PositiveInfinity;

    /// <exception cref="CannotMeetException">The target can build no plan.</exception>
    public BuiltStages Run()
    {
        List<(RatePlanBuilder Builder, PricedPlan Sketch)> sketches = [];
        RatePlanBuilder[] builders = [.. PlanList.For(_resampler).Select(builderOf)];
        foreach (RatePlanBuilder builder in builders)
        {
            Attempt(builder, () => sketches.Add((builder, builder.Sketch())));
        }

        Queue<(RatePlanBuilder Builder, PricedPlan Sketch)> waiting = new(sketches.OrderBy(plan => plan.Sketch.Cost));
        for (int tried = 0; tried < MaxBuiltPlans && _built.Count < ComparedPlans; tried++)
        {
            if (!waiting.TryPeek(out var next) || next.Sketch.Cost > SketchError * BestCost)
            {
                break;
            }

            waiting.Dequeue();
            Attempt(next.Builder, () => Consider(next.Builder.Build()));
        }

        (PricedPlan best, SteppedDesign design, ResponseGuarantee response) = _best ?? throw _refused[0].Reason;
        return new([AsDesigned(design)], best.Steps, _ => response)
        {
            Losers = [.. ListLosers(best, waiting.Select(plan => plan.Sketch), builders[0]).Take(MaxListedPlans)],
        };
    }

    private static Candidate Loser(IEnumerable<RoundedStep> steps, double? cost, double? noiseLsb, string loss) =>
        new(
            MultirateDatapath.StructureKey,
            string.Join("; ", steps.Select(step => RateText.Describe(step.Linear))),
            cost is { } known ? Math.Round(known, 1) : null,
            noiseLsb,
            loss
        );

    private static bool AreSame(RateStep a, RateStep b) =>
        a.Rate == b.Rate
        && (a.Design.Coefficients, b.Design.Coefficients) switch
        {
            (Fir first, Fir second) => first.Taps.SequenceEqual(second.Taps),
            (HalfBandAllpass first, HalfBandAllpass second) => first.Coefficients.SequenceEqual(second.Coefficients),
            var (first, second) => first == second,
        };

    private void Attempt(RatePlanBuilder builder, Action step)
    {
        try
        {
            step();
        }
        catch (CannotMeetException refusal)
        {
            _refused.Add((builder, refusal));
        }
    }

    /// <summary>The whole mask takes long to measure, so only a plan that would win is held to it.</summary>
    private void Consider(PricedPlan plan)
    {
        if (plan.Cost < BestCost)
        {
            SteppedDesign design = plan.Plan.Join(plan.Designs);
            var rounded = new Equivalent([.. plan.Steps.Select(step => step.Linear)]);
            var response = ResponseGuarantee.Measure(_resampler, design, rounded, toleranceDb: 0);
            _best = response.Holds
                ? (plan, design, response)
                : throw _resampler.LittleMargin(design, $"its rounded steps miss the mask: {response.Detail}");
        }

        _built.Add(plan);
    }

    private IEnumerable<Candidate> ListLosers(
        PricedPlan best,
        IEnumerable<PricedPlan> sketches,
        RatePlanBuilder leastWork
    )
    {
        string Dearer(PricedPlan plan) => Candidate.DescribeExtraCost(plan.Cost / best.Cost);
        string NotDesigned(PricedPlan plan) =>
            plan.Cost > best.Cost ? $"by estimate, {Dearer(plan)}" : "other plans had lower estimates";

        Candidate Refused((RatePlanBuilder Plan, CannotMeetException Reason) one) =>
            Loser(one.Plan.Outline, cost: null, noiseLsb: null, one.Reason.Cause);

        // Users will ask what became of the plan with the least work.
        ILookup<bool, Candidate> refused = _refused.ToLookup(one => one.Plan == leastWork, Refused);
        return
        [
            .. refused[true],
            .. _built
                .Where(plan => !ReferenceEquals(plan, best))
                .OrderBy(plan => plan.Cost)
                .Select(plan => Loser(plan.Steps, plan.Cost, plan.Priced.Proof.NoiseLsb, Dearer(plan))),
            .. sketches.Select(plan => Loser(plan.Steps, plan.Cost, noiseLsb: null, NotDesigned(plan))),
            .. refused[false],
        ];
    }

    /// <summary>The stage with the design that a plan follows, which is often the stage's own.</summary>
    private StageDesign AsDesigned(SteppedDesign design)
    {
        ImmutableArray<RateStep> own = ((SteppedDesign)stage.Design).Steps;
        bool isOwn = own.Length == design.Steps.Length && own.Zip(design.Steps, AreSame).All(same => same);
        return isOwn ? stage : StageDesign.Of(stage.Stage, design);
    }
}
