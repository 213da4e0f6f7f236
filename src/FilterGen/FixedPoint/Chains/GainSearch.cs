using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.FixedPoint.Proofs;
using FilterGen.FixedPoint.Searching;
using FilterGen.FixedPoint.Structures;
using FilterGen.FixedPoint.Taps;

namespace FilterGen.FixedPoint.Chains;

/// <summary>Completes a chain that has no sections: its last graph sets the gain, rounds and saturates.</summary>
internal sealed class GainSearch(DesignedFilter whole, PartlyBuilt started, FixedPointOptions options)
{
    // The gain may take this share of what the front has left of each limit.
    private const double UsableShare = 0.9;

    private static readonly SectionNetwork NoSections = new([], SecondBranchSign: 0);

    private readonly Front _front = started.Front;

    private IEnumerable<int> StepChoices => options.MaxStepBits == 0 ? [0] : [0, options.MaxStepBits];

    /// <summary>The chain that only rounds a front's output, times 2^exponent, to a multiple of 2^stepBits.</summary>
    public static KernelChain RoundOnly(Front front, int sampleBits, int exponent = 0, int stepBits = 0)
    {
        var builder = new DatapathBuilder(sampleBits, front.Output);
        int fractionBits = front.Output.FractionBits - exponent;
        Datapath rounding = builder.Finish(builder.StageInputs[0], "Round and saturate", fractionBits, stepBits);
        return front.Before(rounding, DatapathProof.Prove(rounding));
    }

    /// <exception cref="CannotMeetException">The chain breaks a guarantee.</exception>
    public FixedPointFilter Run()
    {
        var gainAlone = new Cascade([new Section(started.Gain, 0, 0, 0, 0)], whole.Design.SampleRate);
        var design = new DirectDesign(gainAlone, gainDb: 0, gainAlone.OwnGrid);
        double spread = AllowedError();
        var allowed = new ResponseMargin(Ratio: 1, started.Gain * (1 - spread), started.Gain * (1 + spread));
        RoundedNetwork rounded = new OutputGain(NoSections, design, options.Costs).Apply(
            new CoefficientSet([], allowed),
            isShort: options.Costs.CostGrowsWithCoefficientBits
        );

        DigitalFilter quantised = _front.Scaled(rounded.Gain);
        (ResponseGuarantee response, Fidelity fidelity) = Measure(quantised);
        KernelChain chain = rounded.IsGainAShift
            ? RoundShifted(rounded.GainExponent)
            : CheapestProduct(rounded, design);
        Structure structure = Describe(rounded);
        var candidate = new Candidate(
            structure.Key,
            "",
            options.Costs.Of(chain).Total,
            chain.Graph.Proof.NoiseLsb,
            Loss: null
        );
        return new(whole.Design, options, structure, quantised, response, fidelity, chain) { Candidates = [candidate] };
    }

    /// <summary>The share by which the gain may be off.</summary>
    private double AllowedError()
    {
        if (Dyadic.CsdWeight(started.Gain) == 1)
        {
            return 0;
        }

        (ResponseGuarantee response, Fidelity fidelity) = Measure(started.Linear);
        double byResponse = 1 - Math.Pow(10, -response.MarginDb / 20);
        double byFidelity = options.Fidelity.Db is { } db
            ? Math.Pow(10, -db / 20) - Math.Pow(10, -fidelity.Db / 20)
            : 1;
        return Math.Min(options.MaxGainError, UsableShare * Math.Min(byResponse, byFidelity));
    }

    private (ResponseGuarantee Response, Fidelity Fidelity) Measure(DigitalFilter built)
    {
        var response = ResponseGuarantee.Measure(whole.Request, whole.Design, built, options.ToleranceDb);
        if (!response.Holds)
        {
            throw ResponseGuarantee.Refusal(whole, response.Detail);
        }

        var fidelity = Fidelity.Measure(whole.Design, built);
        if (!options.Fidelity.IsMetBy(fidelity))
        {
            throw FidelityLimit.Refusal(fidelity);
        }

        return (response, fidelity);
    }

    /// <summary>
    /// The front's error is sized for the coarsest step that max_noise allows, so a finer one may fail.
    /// </summary>
    private KernelChain RoundShifted(int exponent)
    {
        KernelChain[] chains =
        [
            .. StepChoices.Select(stepBits => RoundOnly(_front, options.SampleBits, exponent, stepBits)),
        ];
        if (chains.FirstOrDefault(chain => WordLengthSearch.Accepts(chain.Graph.Proof, options)) is { } accepted)
        {
            return accepted;
        }

        DatapathProof finest = chains[0].Graph.Proof;
        throw finest.NoiseLsb > options.MaxPredictedNoiseLsb
            ? FixedPointLimits.RoundingIsTooLoud(finest.NoiseLsb)
            : new CannotMeetException(
                options.Widths.OutputKey,
                "64-bit words are too short for this filter",
                $"Lower {options.Widths.OutputKey} or the gain."
            );
    }

    /// <summary>Tries each way of rounding the product. If none is accepted, the last one's refusal stands.</summary>
    private KernelChain CheapestProduct(RoundedNetwork rounded, DigitalDesign design)
    {
        ImmutableArray<int> groupSizes = options.Costs.UsesOnlyAdders ? Plan.GroupSizes : [Plan.AllDigits];
        IEnumerable<Plan> plans =
            from stepBits in StepChoices
            from truncates in (bool[])[false, true]
            from digits in groupSizes
            select new Plan(design, [], HasShortCoefficients: false, truncates, stepBits) { DigitsPerGroup = digits };

        double gainErrorLsb = Math.ScaleB(Math.Abs((rounded.Gain / started.Gain) - 1), options.SampleBits - 1);

        // The error bound includes a gain error that small, so that equal samples keep their value.
        double slackLsb = gainErrorLsb <= FixedPointLimits.MaxGainErrorLsb ? gainErrorLsb : 0;
        List<(Datapath Datapath, DatapathProof Proof)> built = [];
        List<CannotMeetException> refusals = [];
        foreach (Plan plan in plans)
        {
            try
            {
                built.Add(new WordLengthSearch(_front, rounded, options, plan, slackLsb).Run());
            }
            catch (CannotMeetException refusal)
            {
                refusals.Add(refusal);
            }
        }

        if (built.Count == 0)
        {
            throw refusals[^1];
        }

        (Datapath cheapest, DatapathProof quick) = built.MinBy(one =>
            options.Costs.Of(_front.Before(one.Datapath, one.Proof)).Total
        );
        return _front.Before(cheapest, WordLengthSearch.ProveClosely(cheapest, quick, options));
    }

    private Structure Describe(RoundedNetwork rounded)
    {
        static string KeyOf(DigitalFilter filter) =>
            filter switch
            {
                Boxcar => "running-sum",
                Comb => "comb",
                _ => TappedLine.Key,
            };

        string last = rounded.IsGainAShift
            ? "The result is rounded once."
            : "One multiply sets the gain, and the result is rounded once.";
        return new(string.Join('+', _front.Filters.Select(KeyOf).Distinct()), [.. _front.Description, last]);
    }
}
