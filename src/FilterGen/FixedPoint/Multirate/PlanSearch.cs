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
/// <param name="rounder">Rounds a step for the target.</param>
/// <param name="price">Prices the whole chain with some steps in this stage's place. It may refuse them.</param>
/// <param name="maxGainError">How far off a plain gain may be, as a share of it.</param>
internal sealed class PlanSearch(
    StageDesign stage,
    StepRounder rounder,
    Func<ImmutableArray<RoundedStep>, PricedChain> price,
    double maxGainError
)
{
    // So many plans are built and compared, and more only while none has succeeded.
    private const int ComparedPlans = 4;
    private const int MaxBuiltPlans = 10;

    // A sketch may cost this many times as much as the plan that it stands for.
    private const double SketchError = 1.1;

    private const int MaxListedPlans = 12;

    private readonly Resampler _resampler = (Resampler)stage.Stage.Filter;
    private CannotMeetException? _refusal;

    /// <exception cref="CannotMeetException">The target can build no plan.</exception>
    public BuiltStages Run()
    {
        List<Sketched> waiting =
        [
            .. PlanList.For(_resampler).Select(Sketch).OfType<Sketched>().OrderBy(sketch => sketch.Cost),
        ];
        List<Finished> finished = [];
        for (int tried = 0; tried < MaxBuiltPlans && waiting.Count > 0; tried++)
        {
            double bestCost = finished.Select(plan => plan.Priced.Cost).DefaultIfEmpty(double.PositiveInfinity).Min();
            if (finished.Count >= ComparedPlans || waiting[0].Cost > SketchError * bestCost)
            {
                break;
            }

            if (Finish(waiting[0], bestCost) is { } next)
            {
                finished.Add(next);
            }

            waiting.RemoveAt(0);
        }

        Finished best = finished.MinBy(plan => plan.Priced.Cost)
            ?? throw _refusal ?? ResponseGuarantee.Refusal(stage.Filter);
        return new([AsDesigned(best)], best.Steps, _ => best.Response!)
        {
            Candidates = [.. ListCandidates(best, finished, waiting).Take(MaxListedPlans)],
        };
    }

    private static IEnumerable<Candidate> ListCandidates(Finished best, List<Finished> finished, List<Sketched> waiting)
    {
        string Loss(double cost) => Candidate.DescribeExtraCost(cost / best.Priced.Cost);
        Candidate OfBuilt(Finished plan) =>
            new(
                MultirateDatapath.StructureKey,
                Describe(plan.Steps),
                Math.Round(plan.Priced.Cost, 1),
                plan.Priced.Proof.NoiseLsb,
                ReferenceEquals(plan, best) ? null : Loss(plan.Priced.Cost)
            );
        Candidate OfSketch(Sketched plan) =>
            new(
                MultirateDatapath.StructureKey,
                Describe(plan.Plan.Reordered(plan.Steps)),
                Math.Round(plan.Cost, 1),
                NoiseLsb: null,
                plan.Cost > best.Priced.Cost
                    ? $"not designed; by estimate it {Loss(plan.Cost)}"
                    : "not designed; its estimate was behind the others'"
            );

        return [.. finished.OrderBy(plan => plan.Priced.Cost).Select(OfBuilt), .. waiting.Select(OfSketch)];
    }

    private static string Describe(IEnumerable<RoundedStep> steps) =>
        string.Join("; ", steps.Select(step => RateText.Describe(step.Linear)));

    private static bool AreSame(RateStep a, RateStep b) =>
        a.Rate == b.Rate
        && (a.Design.Coefficients, b.Design.Coefficients) switch
        {
            (Fir first, Fir second) => first.Taps.SequenceEqual(second.Taps),
            (HalfBandAllpass first, HalfBandAllpass second) => first.Coefficients.SequenceEqual(second.Coefficients),
            var (first, second) => first == second,
        };

    /// <summary>The stage with the design that a plan follows, which is often the stage's own.</summary>
    private StageDesign AsDesigned(Finished plan)
    {
        ImmutableArray<RateStep> own = ((SteppedDesign)stage.Design).Steps;
        bool isOwn = own.Length == plan.Design!.Steps.Length && own.Zip(plan.Design.Steps, AreSame).All(same => same);
        return isOwn ? stage : StageDesign.Of(stage.Stage, plan.Design);
    }

    private Sketched? Sketch(Plan plan)
    {
        ImmutableArray<RoundedStep> steps = PlanSketch.Of(plan);
        return TryPrice(InSignalOrder(plan, steps)) is { } priced ? new(plan, steps, priced.Cost) : null;
    }

    /// <summary>Replaces each stand-in with the cheapest real step, from the core outwards.</summary>
    /// <param name="sketch">The plan.</param>
    /// <param name="costToBeat">A plan that costs more is not checked against the mask, and cannot win.</param>
    private Finished? Finish(Sketched sketch, double costToBeat)
    {
        (Plan plan, ImmutableArray<RoundedStep> steps, _) = sketch;
        List<RateStep> designs = [];
        PricedChain? priced = null;
        for (int index = 0; index < steps.Length; index++)
        {
            (StepChoice Choice, PricedChain? Priced)[] choices =
            [
                .. Choices(plan, designs)
                    .Select(choice => (choice, TryPrice(InSignalOrder(plan, steps.SetItem(index, choice.Rounded)))))
                    .Where(pair => pair.Item2 is not null),
            ];
            if (choices.Length == 0)
            {
                return null;
            }

            (StepChoice cheapest, priced) = choices.MinBy(pair => pair.Priced!.Cost);
            steps = steps.SetItem(index, cheapest.Rounded);
            designs.Add(cheapest.Design);
        }

        var finished = new Finished(InSignalOrder(plan, steps), priced!);
        if (priced!.Cost >= costToBeat)
        {
            return finished;
        }

        SteppedDesign design = plan.Join(designs);
        var built = new Equivalent([.. finished.Steps.Select(step => step.Linear)]);
        var response = ResponseGuarantee.Measure(_resampler, design, built, toleranceDb: 0);
        return response.Holds ? finished with { Design = design, Response = response } : null;
    }

    private IEnumerable<StepChoice> Choices(Plan plan, List<RateStep> inner)
    {
        IEnumerable<RateStep> designs = plan.DesignNext(inner);
        return plan.Steps[inner.Count].Kind switch
        {
            StepKind.Cic => designs.Select(design => new StepChoice(design, new CicStep(design.Rate, plan.Cic!))),
            StepKind.Allpass => rounder.RoundAllpass(designs),
            _ => rounder.RoundTaps(designs, gain: inner.Count == GainTaker(plan) ? MissingGain(plan) : 1),
        };
    }

    /// <summary>The step of taps that adds the gain which steps of other kinds cannot; -1 if there is none.</summary>
    private static int GainTaker(Plan plan) =>
        plan.Corrector >= 0 ? plan.Corrector : plan.Steps.Select(step => step.Kind).ToList().IndexOf(StepKind.Nyquist);

    private double MissingGain(Plan plan)
    {
        double ofCic = plan.Cic is { } cic ? new CicStep(plan.Steps[^1].Rate, cic).MissingGain : 1;
        return GainTaker(plan) == plan.GainStep ? ofCic : ofCic * Math.Pow(10, _resampler.GainDb / 20);
    }

    /// <summary>Where no step has taps, a plain gain goes at the core's end, which has the lowest rate.</summary>
    private ImmutableArray<RoundedStep> InSignalOrder(Plan plan, ImmutableArray<RoundedStep> steps)
    {
        if (GainTaker(plan) >= 0 || MissingGain(plan) == 1)
        {
            return plan.Reordered(steps);
        }

        return plan.Reordered(steps.Prepend(TapStep.OfGain(MissingGain(plan), maxGainError, plan.Steps[0].InnerRate)));
    }

    private PricedChain? TryPrice(ImmutableArray<RoundedStep> steps)
    {
        try
        {
            return price(steps);
        }
        catch (CannotMeetException refusal)
        {
            _refusal ??= refusal;
            return null;
        }
    }

    /// <summary>A plan with its stand-ins, from the core outwards.</summary>
    private sealed record Sketched(Plan Plan, ImmutableArray<RoundedStep> Steps, double Cost);

    /// <summary>A plan's rounded steps, in the order that a signal passes them.</summary>
    private sealed record Finished(ImmutableArray<RoundedStep> Steps, PricedChain Priced)
    {
        public SteppedDesign? Design { get; init; }

        public ResponseGuarantee? Response { get; init; }
    }
}
