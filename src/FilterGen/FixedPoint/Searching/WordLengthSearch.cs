using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.FixedPoint.Proofs;
using FilterGen.FixedPoint.Structures;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Searching;

/// <summary>
/// Chooses each stage's format. A draft datapath is proved, which shows each stage's peak and its share of the error,
/// and the next draft is fitted to those. Only a datapath's own proof accepts it.
/// </summary>
/// <param name="front">The kernels that the datapath follows.</param>
/// <param name="rounded">What to build.</param>
/// <param name="options">The limits and the target's costs.</param>
/// <param name="plan">Gives the choices of rounding and scale.</param>
/// <param name="slackLsb">See <see cref="Datapath.SlackLsb"/>.</param>
internal sealed class WordLengthSearch(
    Front front,
    RoundedNetwork rounded,
    FixedPointOptions options,
    Plan plan,
    double slackLsb
)
{
    // Draft 0 has this many fraction bits in every stage. It is only measured, and never accepted.
    private const int FirstFractionBits = 12;
    private const int LastDraft = 6;

    // Once this draft has failed, the budget shrinks by this factor each time.
    private const int FirstTightenedDraft = 2;
    private const double Tightening = 0.7;

    // Silence is proved while the error before the output's own rounding is under half its step.
    private const double ErrorBudgetInSteps = 0.49;

    // The shares of the budget that cheaper products may use. The smaller ones are for where the noise is too much.
    private static readonly ImmutableArray<double> CheaperFormShares = [1, 0.5, 0.2];

    // Each stage's latest measurement, the output stage last. Draft 0 fills in those in single words.
    private readonly StageScaling[] _inSingleWords = new StageScaling[rounded.Network.SectionStages + 1];
    private readonly StageScaling?[] _inDoubleWords = new StageScaling?[rounded.Network.SectionStages + 1];

    /// <summary>About how many operations its proofs have taken.</summary>
    public double Work { get; private set; }

    private double FullBudgetLsb => Math.ScaleB(ErrorBudgetInSteps, plan.StepBits) - slackLsb;

    /// <summary>Whether a proof shows silence, little enough noise, and words that a target can hold.</summary>
    public static bool Accepts(DatapathProof proof, FixedPointOptions options) =>
        proof.IsWellConditioned
        && proof.ProvesSilence
        && proof.NoiseLsb <= options.MaxPredictedNoiseLsb
        && proof.FitsWords;

    /// <summary>Both proofs are sound, so the quick one stands if the close one falls short of a limit.</summary>
    public static DatapathProof ProveClosely(Datapath datapath, DatapathProof quick, FixedPointOptions options)
    {
        var close = DatapathProof.Prove(datapath, DatapathProof.CloseEffort);
        return Accepts(close, options) ? close : quick;
    }

    /// <summary>Fits the formats, and then spends what is left of the error budget on cheaper products.</summary>
    /// <exception cref="CannotMeetException">No formats keep the limits.</exception>
    public (Datapath Datapath, DatapathProof Proof) Run()
    {
        (Datapath datapath, DatapathProof proof) = FitFormats();
        IEnumerable<double> budgetsLsb = CheaperFormShares.Select(share => share * FullBudgetLsb);
        foreach (Datapath cheaper in options.Costs.CheaperForms(datapath, proof, budgetsLsb))
        {
            DatapathProof cheaperProof = ProveQuickly(cheaper);
            if (Accepts(cheaperProof, options) && CostOf(cheaper, cheaperProof) < CostOf(datapath, proof))
            {
                return (cheaper, cheaperProof);
            }
        }

        return (datapath, proof);
    }

    private (Datapath Datapath, DatapathProof Proof) FitFormats()
    {
        StageFormat[] formats =
        [
            .. rounded.NominalScales().Select(scale => new StageFormat(scale + FirstFractionBits, DoubleWords: false)),
        ];
        double budgetLsb = FullBudgetLsb;
        for (int draft = 0; ; draft++)
        {
            Datapath datapath = Write(formats);
            DatapathProof proof = ProveQuickly(datapath);
            if (draft > 0 && Accepts(proof, options))
            {
                return (datapath, proof);
            }

            MeasureStages(datapath, proof, formats);
            budgetLsb = LimitByNoise(budgetLsb, proof);
            if (draft >= FirstTightenedDraft)
            {
                budgetLsb *= Tightening;
            }

            StageFormat[] next = AllocateFormats(budgetLsb - proof.InheritedErrorLsb);
            bool canWidenNoFurther = next.SequenceEqual(formats) && next.All(format => format.DoubleWords);
            bool isWorthAnotherDraft = proof.IsWellConditioned && budgetLsb > 0 && !canWidenNoFurther;
            if (draft == LastDraft || !isWorthAnotherDraft)
            {
                throw Refusal(proof);
            }

            formats = next;
        }
    }

    private Datapath Write(StageFormat[] formats)
    {
        var style = ProductStyle.For(options, plan.Truncates, plan.DigitsPerGroup);
        var builder = new DatapathBuilder(options.SampleBits, front.Output);
        Datapath datapath = NetworkWriter.Write(rounded, builder, formats, style, plan.StepBits);
        return datapath with { SlackLsb = slackLsb };
    }

    private DatapathProof ProveQuickly(Datapath datapath)
    {
        var proof = DatapathProof.Prove(datapath, DatapathProof.QuickEffort);
        Work += proof.Work;
        return proof;
    }

    private double CostOf(Datapath datapath, DatapathProof proof) =>
        options.Costs.Of(front.Before(datapath, proof)).Total;

    private void MeasureStages(Datapath draft, DatapathProof proof, StageFormat[] formats)
    {
        int? registerBits = options.WordBits - plan.SpareBits;
        for (int stage = 0; stage < formats.Length; stage++)
        {
            var measured = StageScaling.Measure(draft, proof, formats, stage, registerBits);
            if (formats[stage].DoubleWords)
            {
                _inDoubleWords[stage] = measured;
            }
            else
            {
                _inSingleWords[stage] = measured;
            }
        }
    }

    /// <summary>
    /// Lowers the budget to the error bound at which the noise is just within its limit. The noise from inside the
    /// filter falls in proportion to the bound, and is never more than it.
    /// </summary>
    private double LimitByNoise(double budgetLsb, DatapathProof proof)
    {
        double outputVariance = Math.ScaleB(FixedPointLimits.RoundingVariance, 2 * plan.StepBits);
        double innerVariance = (proof.NoiseLsb * proof.NoiseLsb) - outputVariance;
        if (innerVariance is not > 0)
        {
            return budgetLsb;
        }

        double maxInnerNoise = Math.Sqrt(Math.Pow(options.MaxPredictedNoiseLsb, 2) - outputVariance);
        double boundOverNoise = Math.Max(
            (proof.StageErrors.Sum() + proof.InheritedErrorLsb) / Math.Sqrt(innerVariance),
            1
        );
        return Math.Min(budgetLsb, maxInnerNoise * boundOverNoise);
    }

    private StageFormat[] AllocateFormats(double budgetLsb)
    {
        var allocation = new ScaleAllocation(_inSingleWords, _inDoubleWords, budgetLsb);
        allocation.WidenWorstStages();
        if (options.IsHardware)
        {
            allocation.DropBits();
        }
        else if (!plan.FillsWords)
        {
            allocation.ShareScales();
        }

        return allocation.ToFormats();
    }

    /// <summary>Says why no formats were found, from the proof of the last draft.</summary>
    private CannotMeetException Refusal(DatapathProof proof)
    {
        if (!proof.IsWellConditioned)
        {
            return new(
                "sample_rate",
                "this structure magnifies rounding errors too much for its ranges to be proved",
                "Lower the sample rate or the order, or widen the band."
            );
        }

        double halfBudgetLsb = Math.ScaleB(ErrorBudgetInSteps, plan.StepBits - 1);
        if (slackLsb > halfBudgetLsb)
        {
            return new(
                options.Widths.OutputKey,
                Invariant($"double precision describes this filter only to {Quantity.Rounded(slackLsb, 2)} ")
                    + Invariant($"LSB of a {options.SampleBits}-bit sample, too coarsely for an error bound"),
                $"Lower {options.Widths.OutputKey}, the order or the sample rate."
            );
        }

        bool isTooNoisy = proof.NoiseLsb > options.MaxPredictedNoiseLsb;
        if (isTooNoisy && proof.LimitCycleLsb == 0)
        {
            return FixedPointLimits.RoundingIsTooLoud(proof.NoiseLsb);
        }

        return new(
            isTooNoisy && proof.ProvesSilence ? "max_noise" : options.Widths.OutputKey,
            $"64-bit words are too short for this filter with {options.Widths}: "
                + Invariant($"the error can reach {Quantity.Rounded(proof.ErrorBoundLsb, 3)} LSB (at most ")
                + Invariant($"{1L << plan.StepBits}), and the noise is {Quantity.Rounded(proof.NoiseLsb, 3)} LSB ")
                + Invariant($"rms (at most {options.MaxNoiseLsb})"),
            $"Lower {options.Widths.OutputKey}, the gain, the order or the sample rate."
        );
    }
}
