using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.FixedPoint.Searching;

/// <summary>
/// Finds the cheapest datapath for a recursive filter that keeps the guarantees. It builds each structure, tries one
/// change at a time on the finalists, and mixes their best sections. docs/structures.md describes it.
/// </summary>
internal sealed class DatapathSearch(SectionGoal goal, FixedPointOptions options)
{
    // The budgets count operations (PlanBuilder.Work), not time, so every machine finds the same datapath.
    // The total budget is ignored until one structure has been built.
    private const double MaxTotalWork = 2e9;

    // Half of this budget improves the leading structures one by one, and half improves the best after they are mixed.
    private const double MaxRefinementWork = 5e8;

    // Changes seldom save more than this ratio, so a structure that is further behind is not improved.
    private const double MaxFinalistCostRatio = 1.25;

    private const int AnnealedStructures = 3;
    private const int AnnealingSeeds = 2;

    // A plan that still fails the final check with so wide a guard band gets long coefficients instead.
    private const double MaxGuardBand = 0.99;

    private readonly PlanBuilder _builder = new(goal, options);
    private readonly Variations _variations = new(goal.Whole, goal.Sections, options);
    private readonly SearchLog _log = new();

    /// <exception cref="CannotMeetException">Every plan was refused.</exception>
    public FixedPointFilter Run()
    {
        Plan[] startingPlans = [.. _variations.StartingPlans()];
        BuildEachStructure(startingPlans);
        ImproveLeadingStructures();
        MixCheapestSections();
        ImproveBest();
        AnnealLeadingStructures();

        // A datapath that fails the final check leaves the ranking, and a safer form of it may enter.
        while (_log.Ranked.FirstOrDefault() is { } best)
        {
            if (Confirm(best) is { } confirmed)
            {
                IEnumerable<Candidate> tried = _log.Candidates(best, _variations.Describe);
                IEnumerable<Candidate> untried = startingPlans.Where(plan => !_log.Contains(plan)).Select(Untried);
                return confirmed with { Candidates = [.. tried, .. untried] };
            }
        }

        throw Refusal();
    }

    private static Candidate Untried(Plan plan) =>
        new(
            plan.StructureKey,
            Variation: "",
            Cost: null,
            NoiseLsb: null,
            "not tried: the filter is too large to try every structure"
        );

    /// <summary>The plan with a third of its usable margin, or in the end with long coefficients.</summary>
    private static Plan NearerTheDesign(Plan plan) =>
        plan.GuardBand < MaxGuardBand
            ? plan with
            {
                GuardBand = 1 - ((1 - plan.GuardBand) / 3),
            }
            : plan with
            {
                HasShortCoefficients = false,
                AnnealingSeed = null,
                GuardBand = Plan.DefaultGuardBand,
            };

    private void BuildEachStructure(Plan[] startingPlans)
    {
        foreach (Plan plan in startingPlans)
        {
            if (_builder.Work >= MaxTotalWork && _log.Ranked.Any())
            {
                return;
            }

            Try(plan, Change.Structure);
        }
    }

    /// <summary>Improves each structure that is near the cheapest on its own, as if it were forced.</summary>
    private void ImproveLeadingStructures()
    {
        BuiltPlan[] ranked = [.. _log.Ranked];
        BuiltPlan[] finalists =
        [
            .. ranked.TakeWhile(built => built.Cost.Total <= MaxFinalistCostRatio * ranked[0].Cost.Total),
        ];
        foreach (BuiltPlan finalist in finalists)
        {
            HillClimb(finalist, mayChangeStructure: false, MaxRefinementWork / 2 / finalists.Length);
        }
    }

    /// <summary>Tries the best cascade with each section in the structure in which it cost least.</summary>
    private void MixCheapestSections()
    {
        BuiltPlan[] cascades = [.. _log.Ranked.Where(built => !built.Plan.IsAllpassPair)];
        if (cascades.Length == 0 || !_variations.MayMixStructures)
        {
            return;
        }

        Plan best = cascades[0].Plan;
        (SectionChoice Choice, double Cost)[] priced =
        [
            .. cascades
                .Where(built => built.Plan.Design == best.Design)
                .SelectMany(built => built.Plan.Sections.Zip(built.SectionCosts)),
        ];
        SectionChoice Cheapest(SectionChoice section) =>
            priced
                .Where(other => other.Choice.Poles == section.Poles && other.Choice.Zeros == section.Zeros)
                .MinBy(other => other.Cost)
                .Choice;
        Try(best with { Sections = [.. best.Sections.Select(Cheapest)] }, Change.Structure);
    }

    private void ImproveBest()
    {
        if (_log.Ranked.FirstOrDefault() is { } best)
        {
            HillClimb(best, mayChangeStructure: true, MaxRefinementWork / 2);
        }
    }

    /// <summary>
    /// For a multiplierless core, anneals the coefficients of the best plan of each leading structure. Each result is
    /// tried with every grouping of its digits.
    /// </summary>
    private void AnnealLeadingStructures()
    {
        if (!options.Costs.UsesOnlyAdders)
        {
            return;
        }

        IEnumerable<Plan> shortPlans = _log.Ranked.Select(built => built.Plan).Where(plan => plan.HasShortCoefficients);
        Plan[] finalists = [.. shortPlans.DistinctBy(plan => plan.StructureKey).Take(AnnealedStructures)];
        foreach (Plan finalist in finalists)
        {
            for (int seed = 1; seed <= AnnealingSeeds && _builder.Work < MaxTotalWork; seed++)
            {
                foreach (int digits in Plan.GroupSizes)
                {
                    Try(finalist with { AnnealingSeed = seed, DigitsPerGroup = digits }, Change.Coefficients);
                }
            }
        }
    }

    /// <summary>Takes every single change that helps, until none does or the work is spent.</summary>
    private void HillClimb(BuiltPlan best, bool mayChangeStructure, double work)
    {
        double workLimit = Math.Min(_builder.Work + work, MaxTotalWork);
        bool hasImproved = true;
        while (hasImproved)
        {
            // A pass goes on from the better plan without starting over, so that late kinds of change get their turn.
            hasImproved = false;
            for (int turn = 0; _builder.Work < workLimit; turn++)
            {
                if (_variations.NeighboursOf(best.Plan).ElementAtOrDefault(turn) is not { } neighbour)
                {
                    break;
                }

                if (neighbour.Change == Change.Structure && !mayChangeStructure)
                {
                    continue;
                }

                BuiltPlan? built = Try(neighbour.Plan, neighbour.Change);
                if (built is not null && built.IsBetterThan(best))
                {
                    best = built;
                    hasImproved = true;
                }
            }
        }
    }

    /// <summary>Builds a plan, unless it has been tried. The result is null if the plan is refused.</summary>
    private BuiltPlan? Try(Plan plan, Change change)
    {
        if (!_log.Contains(plan))
        {
            try
            {
                _log.Add(_builder.Build(plan), change);
            }
            catch (CannotMeetException refusal)
            {
                _log.Add(plan, change, refusal);
            }
        }

        return _log.AcceptedFor(plan);
    }

    /// <summary>
    /// The final check: the response and the fidelity between the search's frequencies too, and a close proof. The
    /// result is null for a datapath that fails, which is then refused.
    /// </summary>
    private FixedPointFilter? Confirm(BuiltPlan built)
    {
        (FilterRequest request, DigitalDesign design) = goal.Whole;
        DigitalFilter quantised = goal.Front.Before(built.Reported.ToCascade());
        var response = ResponseGuarantee.Measure(request, design, quantised, options.ToleranceDb);
        var fidelity = Fidelity.Measure(design, quantised);
        if (!response.Holds)
        {
            RefuseAndRetry(built, ResponseGuarantee.Refusal(goal.Whole, response.Detail));
            return null;
        }

        if (!options.Fidelity.IsMetBy(fidelity))
        {
            RefuseAndRetry(built, FidelityLimit.Refusal(fidelity));
            return null;
        }

        Structure structure = built.Reported.Rounded.Network.Describe();
        KernelChain chain = goal.Front.Before(
            built.Datapath,
            WordLengthSearch.ProveClosely(built.Datapath, built.Proof, options)
        );
        var result = new FixedPointFilter(design, options, structure, quantised, response, fidelity, chain);
        if (built.Plan.HasShortCoefficients && result.Headroom.RoundingAddsSaturation())
        {
            const string Cause = "its short coefficients can saturate the output, which the design cannot";
            RefuseAndRetry(built, new CannotMeetException("gain", Cause, remedy: ""));
            return null;
        }

        return result;
    }

    private void RefuseAndRetry(BuiltPlan built, CannotMeetException refusal)
    {
        _log.Refuse(built, refusal);
        if (built.Plan.HasShortCoefficients)
        {
            Try(NearerTheDesign(built.Plan), _log.ChangeOf(built.Plan));
        }
    }

    /// <summary>The first plan's refusal, with a hint where a forced structure may be the cause.</summary>
    private CannotMeetException Refusal()
    {
        CannotMeetException refusal = _log.Refusals.First();
        if (_variations.MayMixStructures || refusal.Key is "structure" or "max_noise")
        {
            return refusal;
        }

        return refusal.WithAdvice($"Only {options.Structure} was tried, so structure = \"auto\" may be enough.");
    }
}
