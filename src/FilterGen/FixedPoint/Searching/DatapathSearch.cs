using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.FixedPoint.Proofs;
using FilterGen.FixedPoint.Structures;

namespace FilterGen.FixedPoint.Searching;

/// <summary>
/// Finds the cheapest datapath for a recursive filter that keeps the guarantees. It builds each structure, tries one
/// change at a time on the leaders, and mixes their best sections. docs/structures.md describes it.
/// </summary>
internal sealed class DatapathSearch(DesignedFilter filter, DigitalDesign design, FixedPointOptions options)
{
    // Of PlanBuilder.Work: in all, once something is built; and on improving what the structures first gave.
    private const double MaxWork = 2e9;
    private const double MaxWorkOnChanges = 5e8;

    // Changes seldom save more than this ratio.
    private const double Reach = 1.25;

    private const int AnnealedStructures = 3;
    private const int Walks = 2;

    private const double LastReserve = 0.99;

    private readonly PlanBuilder _builder = new(filter, options);
    private readonly Variations _variations = new(filter, design, options);
    private readonly OrderedDictionary<Plan, Attempt> _attempts = [];

    private IEnumerable<Attempt> Ranked => _attempts.Values.Where(attempt => attempt.Refusal is null).OrderBy(Rank);

    public FixedPointFilter Run()
    {
        Plan[] seeds = [.. _variations.Seeds];
        foreach (Plan seed in seeds.TakeWhile(_ => _builder.Work < MaxWork || !Ranked.Any()))
        {
            Try(seed, Change.Structure);
        }

        // Each structure that is in reach is improved on its own, as if it were forced, before they are mixed.
        Attempt[] leaders = [.. Ranked.TakeWhile(attempt => Rank(attempt).Cost <= Reach * Rank(Ranked.First()).Cost)];
        Array.ForEach(leaders, leader => Climb(leader, mayMix: false, MaxWorkOnChanges / 2 / leaders.Length));
        Mix();
        if (Ranked.FirstOrDefault() is { } first)
        {
            Climb(first, mayMix: true, MaxWorkOnChanges / 2);
        }

        if (options.Costs.UsesOnlyAdders)
        {
            Anneal();
        }

        while (Ranked.FirstOrDefault() is { } best)
        {
            if (Confirm(best) is { } confirmed)
            {
                IEnumerable<Candidate> untried = seeds
                    .Except(_attempts.Keys)
                    .Select(seed => new Candidate(
                        seed.StructureKey,
                        "",
                        null,
                        null,
                        "not tried: the filter is too large to try every structure"
                    ));
                return confirmed with { Candidates = [.. Candidates(best), .. untried] };
            }
        }

        CannotMeetException refusal = _attempts.Values.First().Refusal!;
        throw options.Structure is null or Network.Mixed || refusal.Key is "structure" or "max_noise"
            ? refusal
            : refusal.WithAdvice($"Only {options.Structure} was tried, so structure = \"auto\" may be enough.");
    }

    /// <summary>Gives each section the structure in which it cost least.</summary>
    private void Mix()
    {
        if (
            Ranked.FirstOrDefault(attempt => !attempt.Plan.Slots.IsEmpty)?.Plan is { } best
            && options.Structure is null or Network.Mixed
        )
        {
            Attempt[] cascades =
            [
                .. Ranked.Where(attempt => attempt.Plan.Design == best.Design && !attempt.Plan.Slots.IsEmpty),
            ];
            Slot Cheapest(Slot place) =>
                cascades
                    .SelectMany(attempt => attempt.Plan.Slots.Zip(attempt.Built!.Cost.Stages))
                    .Where(stage => (stage.First.Poles, stage.First.Zeros) == (place.Poles, place.Zeros))
                    .MinBy(stage => stage.Second)
                    .First;
            Try(best with { Slots = [.. best.Slots.Select(Cheapest)] }, Change.Structure);
        }
    }

    /// <summary>
    /// Walks the coefficients of the best plan of each leading structure, and tries each result with every length of
    /// chain.
    /// </summary>
    private void Anneal()
    {
        foreach (
            Plan leader in Ranked
                .Select(attempt => attempt.Plan)
                .Where(plan => plan.IsShort)
                .DistinctBy(plan => plan.StructureKey)
                .Take(AnnealedStructures)
                .ToArray()
        )
        {
            foreach (int walk in Enumerable.Range(1, Walks).TakeWhile(_ => _builder.Work < MaxWork))
            {
                foreach (int digits in Plan.Chains)
                {
                    Try(leader with { Walk = walk, LongestChain = digits }, Change.Coefficients);
                }
            }
        }
    }

    private void Climb(Attempt best, bool mayMix, double work)
    {
        double maxWork = Math.Min(_builder.Work + work, MaxWork);
        for (bool improved = true; improved; )
        {
            // A pass goes on from the better plan without starting over, so that late kinds of change get their turn.
            improved = false;
            for (
                int turn = 0;
                _builder.Work < maxWork && _variations.Of(best.Plan).ElementAtOrDefault(turn) is (var change, { } plan);
                turn++
            )
            {
                if (
                    (mayMix || change != Change.Structure)
                    && Try(plan, change) is { Refusal: null } attempt
                    && Rank(attempt).CompareTo(Rank(best)) < 0
                )
                {
                    (best, improved) = (attempt, true);
                }
            }
        }
    }

    private Attempt Try(Plan plan, Change change)
    {
        try
        {
            return _attempts.GetValueOrDefault(plan) ?? (_attempts[plan] = new(plan, change, _builder.Build(plan)));
        }
        catch (CannotMeetException refusal)
        {
            return _attempts[plan] = new(plan, change, null, refusal);
        }
    }

    private static (double Cost, int StepBits, bool IsShort, double Latitude, double Noise) Rank(Attempt attempt) =>
        (
            attempt.Built!.Cost.Total,
            attempt.Plan.StepBits,
            attempt.Plan.IsShort,
            1 - attempt.Plan.Reserve,
            Math.Round(attempt.Built.Proof.NoiseLsb, 3)
        );

    /// <summary>
    /// Checks the response between the points too, and proves closely. One that fails is tried again nearer the design.
    /// </summary>
    private FixedPointFilter? Confirm(Attempt attempt)
    {
        (Plan plan, Built built) = (attempt.Plan, attempt.Built!);
        ResponseGuarantee response = ResponseGuarantee.Measure(
            filter.Request,
            design,
            built.Reported.Cascade,
            options.ToleranceDb
        );
        Fidelity fidelity = Fidelity.Measure(design, built.Reported.Cascade);
        CannotMeetException refusal;
        if (!response.Holds)
        {
            refusal = ResponseGuarantee.Refusal(filter, response.Detail);
        }
        else if (!options.Fidelity.IsMetBy(fidelity))
        {
            refusal = FidelityLimit.Refusal(fidelity);
        }
        else
        {
            DatapathProof proof =
                new DatapathProof(built.Datapath) is var close && WordLengthSearch.Accepts(close, options)
                    ? close
                    : built.Proof;
            var result = new FixedPointFilter(
                design,
                options,
                built.Network.Network.Structure,
                built.Reported.Cascade,
                response,
                fidelity,
                KernelChain.Of(built.Datapath, proof)
            );
            if (!plan.IsShort || !result.Headroom.RoundingAddsSaturation)
            {
                return result;
            }

            refusal = new(
                "gain",
                "its short coefficients can saturate the output, which the design cannot",
                remedy: ""
            );
        }

        _attempts[plan] = attempt with { Refusal = refusal };
        if (plan.IsShort)
        {
            Try(
                plan.Reserve < LastReserve
                    ? plan with
                    {
                        Reserve = 1 - ((1 - plan.Reserve) / 3),
                    }
                    : plan with
                    {
                        IsShort = false,
                        Walk = 0,
                        Reserve = Plan.FirstReserve,
                    },
                attempt.Change
            );
        }

        return null;
    }

    /// <summary>The winner, then the best of each structure and kind of change, cheapest first.</summary>
    private IEnumerable<Candidate> Candidates(Attempt winner) =>
        Ranked
            .Concat(_attempts.Values.Where(attempt => attempt.Refusal is not null))
            .DistinctBy(attempt => (attempt.Plan.StructureKey, attempt.Change))
            .OrderBy(attempt => attempt == winner ? 0 : attempt.Built?.Cost.Total ?? double.PositiveInfinity)
            .Select(attempt => new Candidate(
                attempt.Plan.StructureKey,
                _variations.Describe(attempt.Plan),
                attempt.Built?.Cost.Total,
                attempt.Built?.Proof.NoiseLsb,
                attempt == winner ? null : Loss(attempt, winner)
            ));

    private static string Loss(Attempt loser, Attempt winner) =>
        loser.Refusal?.Cause ?? Candidate.DescribeExtraCost(loser.Built?.Cost.Total / winner.Built!.Cost.Total);

    private sealed record Attempt(Plan Plan, Change Change, Built? Built, CannotMeetException? Refusal = null);
}
