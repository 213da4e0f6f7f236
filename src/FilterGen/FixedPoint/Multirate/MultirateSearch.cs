using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Multirate;
using FilterGen.Design.Rates;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.FixedPoint.Multirate;

/// <summary>
/// Finds the chain of kernels for a design with changes of rate. Each step is rounded to its own limits, and to a share
/// of the error that the fidelity allows. docs/planner.md describes it.
/// </summary>
internal static class MultirateSearch
{
    // Where the whole is too far from the design, as after a cut and a boost, each step must come so much nearer.
    private const double FidelityStepDb = 3;
    private const int MaxAttempts = 4;

    /// <exception cref="CannotMeetException">No chain keeps the guarantees on this target.</exception>
    public static MultirateDatapath Run(MultirateDesign design, FixedPointLimits limits, RateCostModel costs)
    {
        double roundingNoiseLsb = Math.Sqrt(FixedPointLimits.RoundingVariance);
        if (limits.MaxPredictedNoiseLsb <= roundingNoiseLsb)
        {
            throw FixedPointLimits.RoundingIsTooLoud(roundingNoiseLsb);
        }

        // Errors seldom peak at the same frequency, so the first attempt lets their powers add.
        double? stepDb = limits.Fidelity.Db + (10 * Math.Log10(design.Steps.Length));
        for (int attempt = 1; ; attempt++)
        {
            FixedPointLimits ofStep = limits with
            {
                Fidelity = limits.Fidelity with { Db = stepDb is { } db ? Math.Round(db, 1) : null },
                ToleranceDb = limits.ToleranceDb / design.Stages.Length,
            };
            MultirateDatapath found = Build(design, limits, ofStep, costs);
            if (limits.Fidelity.IsMetBy(found.Fidelity))
            {
                return found;
            }

            if (attempt == MaxAttempts)
            {
                throw new CannotMeetException(
                    FidelityLimit.Key,
                    Invariant($"{limits.Fidelity.Db} dB is out of reach"),
                    "Set a lower fidelity, or take the gain from a stage that cuts what another boosts."
                );
            }

            stepDb += limits.Fidelity.Db - found.Fidelity.Db + (attempt * FidelityStepDb);
        }
    }

    private static MultirateDatapath Build(
        MultirateDesign design,
        FixedPointLimits limits,
        FixedPointLimits ofStep,
        RateCostModel costs
    )
    {
        var assembler = new ChainAssembler(limits, costs);
        ImmutableArray<BuiltStages> built = new StageRounder(design, ofStep, costs, assembler).Run();
        PricedChain priced = assembler.Assemble([.. built.SelectMany(part => part.Steps)]);

        ImmutableArray<StageDesign> stages = [.. built.SelectMany(part => part.Stages)];
        MultirateDesign followed = stages.SequenceEqual(design.Stages) ? design : MultirateDesign.Of(stages);
        Equivalent quantised = priced.Chain.ToLinear();
        var chosen = new Candidate(
            MultirateDatapath.StructureKey,
            RateText.Describe(quantised),
            Math.Round(priced.Cost, 1),
            priced.Proof.NoiseLsb,
            Loss: null
        );
        return new(
            followed,
            limits,
            priced.Chain,
            quantised,
            Judge(built, priced),
            Fidelity.Measure(followed, quantised),
            priced.Proof
        )
        {
            Candidates = [chosen, .. built.SelectMany(part => part.Losers)],
            CostUnit = costs.Unit,
        };
    }

    /// <summary>The figures of the stage that is nearest to its own limits.</summary>
    private static ResponseGuarantee Judge(ImmutableArray<BuiltStages> built, PricedChain priced)
    {
        List<ResponseGuarantee> responses = [];
        int first = 0;
        foreach (BuiltStages part in built)
        {
            ResponseGuarantee own = part.Judge(priced.Chain.Kernels.Slice(first, part.Steps.Length));
            ChainStage stage = part.Stages[0].Stage;
            string detail = $"{ChainStage.Mention(stage.Number, stage.Name)}, the nearest to its limits: {own.Detail}";
            responses.Add(built.Length == 1 ? own : own with { Detail = detail });
            first += part.Steps.Length;
        }

        return responses.MinBy(response => response.MarginDb)!;
    }
}
