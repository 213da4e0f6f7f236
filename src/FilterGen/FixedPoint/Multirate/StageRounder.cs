using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Multirate;
using FilterGen.Design.Rates;
using FilterGen.Design.Requests;
using FilterGen.Design.Resamplers;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.FixedPoint.Multirate;

/// <summary>
/// Gives whole coefficients to each stage of a chain in turn, and prices each choice within the whole.
/// </summary>
internal sealed class StageRounder
{
    // A plain gain may take this share of the tolerance, or of a mask's ripple.
    private const double GainShare = 0.004;

    private readonly ImmutableArray<ImmutableArray<StageDesign>> _groups;
    private readonly FixedPointLimits _ofStep;
    private readonly RateCostModel _costs;
    private readonly ChainAssembler _assembler;

    // The steps of each group: stand-ins at first, and then those that were chosen.
    private readonly ImmutableArray<RoundedStep>[] _steps;

    // The group of taps that adds the gain which CIC stages lack; -1 if there is none.
    private readonly int _gainTaker;

    /// <param name="design">The chain.</param>
    /// <param name="ofStep">With the fidelity and the tolerance that each step must keep.</param>
    /// <param name="costs">The target's.</param>
    /// <param name="assembler">Prices the whole.</param>
    public StageRounder(MultirateDesign design, FixedPointLimits ofStep, RateCostModel costs, ChainAssembler assembler)
    {
        _groups = Group(design.Stages);
        _ofStep = ofStep;
        _costs = costs;
        _assembler = assembler;
        _gainTaker = _groups.Select(group => group[0].Design.Coefficients is Fir).ToList().LastIndexOf(true);
        _steps = new ImmutableArray<RoundedStep>[_groups.Length];
    }

    /// <exception cref="CannotMeetException">A stage cannot be built.</exception>
    public ImmutableArray<BuiltStages> Run()
    {
        foreach ((int index, ImmutableArray<StageDesign> group) in _groups.Index())
        {
            _steps[index] = group[0].Stage.Attempt(() => Draft(index));
        }

        return [.. _groups.Select((group, index) => group[0].Stage.Attempt(() => Choose(index)))];
    }

    private static bool HasPolyphaseForm(StageDesign stage) => stage.Design.Coefficients is Fir or Cic or Equivalent;

    /// <summary>Neighbours that have no polyphase form, and one rate between them, are one ordinary filter.</summary>
    private static ImmutableArray<ImmutableArray<StageDesign>> Group(ImmutableArray<StageDesign> stages)
    {
        List<ImmutableArray<StageDesign>> groups = [];
        foreach (StageDesign stage in stages)
        {
            bool joins =
                groups is [.., [.., var last]]
                && !HasPolyphaseForm(last)
                && !HasPolyphaseForm(stage)
                && last.Stage.Rate.Down == 1
                && stage.Stage.Rate.Up == 1;
            if (joins)
            {
                groups[^1] = groups[^1].Add(stage);
            }
            else
            {
                groups.Add([stage]);
            }
        }

        return [.. groups];
    }

    private ImmutableArray<RoundedStep> Draft(int index)
    {
        StageDesign stage = _groups[index][0];
        if (stage.Stage.Filter is Resampler resampler)
        {
            RatePlan plan = PlanList.For(resampler)[0];
            return plan.Reordered(PlanSketch.Of(plan));
        }

        return stage.Design.Coefficients switch
        {
            Cic cic => WithGain(stage, new CicStep(stage.Stage.Rate, cic)),
            Fir => [TapChoices(index).First().Rounded],
            _ => [AsOneFilter(_groups[index])],
        };
    }

    private BuiltStages Choose(int index)
    {
        StageDesign stage = _groups[index][0];
        BuiltStages built = stage.Design.Coefficients switch
        {
            Equivalent => new PlanSearch(stage, plan => BuilderFor(index, plan)).Run(),
            Fir => ChooseTaps(index),
            Cic => new([stage], _steps[index], kernels => JudgeCic(stage, kernels)),
            _ => new(_groups[index], _steps[index], kernels => ((SingleRateKernel)kernels[0]).Filter.Response),
        };
        _steps[index] = built.Steps;
        return built;
    }

    private PricedChain Price(int index, ImmutableArray<RoundedStep> own) =>
        _assembler.Assemble([
            .. _steps.SelectMany<ImmutableArray<RoundedStep>, RoundedStep>((steps, i) => i == index ? own : steps),
        ]);

    private RatePlanBuilder BuilderFor(int index, RatePlan plan) =>
        new(plan, RounderFor(_groups[index][0]), steps => Price(index, steps), MaxGainError(_groups[index][0]));

    private StepRounder RounderFor(StageDesign stage) => new(_ofStep, _costs.AtOneRate(stage.Design.SampleRate));

    private double MaxGainError(StageDesign stage)
    {
        double maxDb = GainShare * (stage.Stage.Filter.Mask?.RippleDb ?? _ofStep.ToleranceDb);
        return Math.Min(Math.Pow(10, maxDb / 20) - 1, Math.Pow(10, -_ofStep.Fidelity.Db / 20 ?? 0));
    }

    private SingleRateStep AsOneFilter(ImmutableArray<StageDesign> group)
    {
        DesignedFilter filter = group is [var only]
            ? only.Filter
            : new(new ChainFilter([.. group.Select(stage => stage.Stage)]), ChainDesign.Of(group));
        FixedPointLimits limits = _ofStep with { Structure = filter.Request.HasSections ? _ofStep.Structure : null };
        return new(
            group[0].Stage.Number,
            RateChange.Product(group.Select(stage => stage.Stage.Rate)),
            filter,
            new(limits, _costs.AtOneRate(filter.Design.SampleRate))
        );
    }

    /// <summary>A CIC, with a plain gain on its slower side unless some taps make good its gain.</summary>
    private ImmutableArray<RoundedStep> WithGain(StageDesign stage, CicStep cic)
    {
        if (_gainTaker >= 0 || cic.MissingGain == 1)
        {
            return [cic];
        }

        double rate = Math.Min(cic.Linear.InputRate, cic.Linear.OutputRate);
        TapStep gain = TapStep.OfGain(cic.MissingGain, Math.Min(MaxGainError(stage), _ofStep.MaxGainError), rate);
        return stage.Stage.Rate.Up > 1 ? [gain, cic] : [cic, gain];
    }

    private ResponseGuarantee JudgeCic(StageDesign stage, ImmutableArray<RateKernel> kernels)
    {
        // Where some taps add the missing gain, they answer for it.
        DigitalFilter built = kernels is [var alone]
            ? alone.Linear.Filter.Scaled(new CicStep(stage.Stage.Rate, (Cic)stage.Design.Coefficients).MissingGain)
            : new Equivalent([.. kernels.Select(kernel => kernel.Linear)]);
        return ResponseGuarantee.Measure(stage.Stage.Filter, stage.Design, built, _ofStep.ToleranceDb);
    }

    private double GainAddedBy(int index)
    {
        IEnumerable<double> missing =
            from stage in _groups.Select(stages => stages[0])
            where index == _gainTaker && stage.Design.Coefficients is Cic
            select new CicStep(stage.Stage.Rate, (Cic)stage.Design.Coefficients).MissingGain;
        return missing.Aggregate(1.0, (product, gain) => product * gain);
    }

    /// <summary>At least one. They are found as they are enumerated.</summary>
    private IEnumerable<StepChoice> TapChoices(int index)
    {
        StageDesign stage = _groups[index][0];
        IEnumerable<RateStep> designs = stage
            .Filter.Alternatives()
            .Select(other => other.Design)
            .Prepend(stage.Design)
            .Select(design => new RateStep(stage.Stage.Rate, stage.Filter with { Design = design }));
        IEnumerable<RateStep> sparse = stage
            .Stage.Filter.DesignSparseAlternatives(stage.Design)
            .Select(other => new RateStep(stage.Stage.Rate, stage.Filter with { Design = other.Design }));
        StepRounder rounder = RounderFor(stage);
        bool hasAny = false;
        foreach (
            StepChoice choice in new[] { designs, sparse }.SelectMany(kind =>
                rounder.RoundTaps(kind, GainAddedBy(index))
            )
        )
        {
            hasAny = true;
            yield return choice;
        }

        if (!hasAny)
        {
            throw ResponseGuarantee.Refusal(stage.Filter);
        }
    }

    private BuiltStages ChooseTaps(int index)
    {
        StepChoice best = CheapestOf(index, [.. TapChoices(index)]);
        StageDesign own = _groups[index][0];
        StageDesign stage = best.Design.Design == own.Design ? own : StageDesign.Of(own.Stage, best.Design.Design);
        DigitalFilter built = best.Rounded.Linear.Filter.Scaled(1 / GainAddedBy(index));
        return new([stage], [best.Rounded], _ =>
            ResponseGuarantee.Measure(stage.Stage.Filter, stage.Design, built, _ofStep.ToleranceDb)
        );
    }

    /// <summary>Where the target refuses all, the first stands, and the whole chain is refused later.</summary>
    private StepChoice CheapestOf(int index, ImmutableArray<StepChoice> choices)
    {
        double CostOf(StepChoice choice)
        {
            try
            {
                return Price(index, [choice.Rounded]).Cost;
            }
            catch (CannotMeetException)
            {
                return double.PositiveInfinity;
            }
        }

        return choices is [var only] ? only : choices.MinBy(CostOf)!;
    }
}
