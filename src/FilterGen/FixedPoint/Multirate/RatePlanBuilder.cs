using FilterGen.Design.Rates;
using FilterGen.Design.Resamplers;

namespace FilterGen.FixedPoint.Multirate;

/// <summary>A plan with stand-ins or with real steps, and what the whole chain then costs.</summary>
/// <param name="Plan">The plan.</param>
/// <param name="Designs">The designs of its real steps, from the core outwards. A sketch has none.</param>
/// <param name="Steps">In the order that a signal passes them, with any plain gain.</param>
/// <param name="Priced">The whole chain.</param>
internal sealed record PricedPlan(
    RatePlan Plan,
    ImmutableArray<RateStep> Designs,
    ImmutableArray<RoundedStep> Steps,
    PricedChain Priced
)
{
    public double Cost => Priced.Cost;
}

/// <summary>Prices one plan for a target, first as a sketch, and then with its steps designed and rounded.</summary>
/// <param name="plan">The plan.</param>
/// <param name="rounder">Rounds a step for the target.</param>
/// <param name="price">Prices the whole chain with some steps in the resampler's place. It may refuse them.</param>
/// <param name="maxGainError">How far off a plain gain may be, as a share of it.</param>
internal sealed class RatePlanBuilder(
    RatePlan plan,
    StepRounder rounder,
    Func<ImmutableArray<RoundedStep>, PricedChain> price,
    double maxGainError
)
{
    private readonly ImmutableArray<RoundedStep> _standIns = PlanSketch.Of(plan);

    /// <summary>The step of taps that adds the gain which steps of other kinds cannot; -1 if there is none.</summary>
    private readonly int _gainTaker = plan.Corrector >= 0 ? plan.Corrector : plan.FirstOf(StepKind.Nyquist);

    /// <summary>The steps with their estimated sizes, in the order that a signal passes them.</summary>
    public ImmutableArray<RoundedStep> Outline => plan.Reordered(_standIns);

    private double MissingGain
    {
        get
        {
            double ofCic = plan.Cic is { } cic ? new CicStep(plan.Steps[^1].Rate, cic).MissingGain : 1;
            return _gainTaker == plan.GainStep ? ofCic : ofCic * Math.Pow(10, plan.Resampler.GainDb / 20);
        }
    }

    /// <exception cref="CannotMeetException">The target cannot build it.</exception>
    public PricedPlan Sketch() => Price([], _standIns);

    /// <summary>Replaces each stand-in with the cheapest real step, from the core outwards.</summary>
    /// <exception cref="CannotMeetException">A step cannot be made, or the target cannot build it.</exception>
    public PricedPlan Build() => BuildFrom([], _standIns);

    private PricedPlan BuildFrom(ImmutableArray<RateStep> inner, ImmutableArray<RoundedStep> steps)
    {
        (StepChoice choice, PricedPlan priced) = Cheapest.Of(
            Choices(inner),
            choice => Price(inner.Add(choice.Design), steps.SetItem(inner.Length, choice.Rounded)),
            priced => priced.Cost,
            () =>
                new(
                    Resampler.LooserMask.Key,
                    "no coefficients were found that keep a step inside its share of the mask",
                    Resampler.LooserMask.Remedy
                )
        );
        return priced.Designs.Length == steps.Length
            ? priced
            : BuildFrom(priced.Designs, steps.SetItem(inner.Length, choice.Rounded));
    }

    private IEnumerable<StepChoice> Choices(ImmutableArray<RateStep> inner)
    {
        IEnumerable<RateStep> designs = plan.DesignNext(inner);
        return plan.Steps[inner.Length].Kind switch
        {
            StepKind.Cic => designs.Select(design => new StepChoice(design, new CicStep(design.Rate, plan.Cic!))),
            StepKind.Allpass => rounder.RoundAllpass(designs),
            _ => rounder.RoundTaps(designs, gain: inner.Length == _gainTaker ? MissingGain : 1),
        };
    }

    private PricedPlan Price(ImmutableArray<RateStep> designs, ImmutableArray<RoundedStep> steps)
    {
        // Where no step has taps, a plain gain goes at the core's end, which has the lowest rate.
        if (_gainTaker < 0 && MissingGain != 1)
        {
            steps = steps.Insert(0, TapStep.OfGain(MissingGain, maxGainError, plan.Steps[0].InnerRate));
        }

        ImmutableArray<RoundedStep> inOrder = plan.Reordered(steps);
        return new(plan, designs, inOrder, price(inOrder));
    }
}
