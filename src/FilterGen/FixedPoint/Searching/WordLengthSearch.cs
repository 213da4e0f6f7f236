using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.FixedPoint.Proofs;
using FilterGen.FixedPoint.Structures;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Searching;

/// <summary>
/// Chooses each stage's format. A trial datapath is proved, which shows each stage's peak and its share of the error,
/// and the next trial is fitted to those. Only a datapath's own proof accepts it.
/// </summary>
/// <param name="network">What to build.</param>
/// <param name="options">The limits and the target's costs.</param>
/// <param name="plan">For its choices of rounding and scale.</param>
/// <param name="slackLsb">See <see cref="Datapath.SlackLsb"/>.</param>
internal sealed class WordLengthSearch(RoundedNetwork network, FixedPointOptions options, Plan plan, double slackLsb)
{
    private const int TrialFractionBits = 12;
    private const int MaxTrials = 6;

    // Silence is proved while the error before the output's own rounding is under half its step.
    private const double ErrorBudget = 0.49;

    // Of that budget. Less is tried where the noise would be too much.
    private static readonly ImmutableArray<double> NarrowingShares = [1, 0.5, 0.2];

    // The latest trial of each stage in single words, and in double words.
    private readonly Dictionary<(int Stage, bool DoubleWords), StageTrial> _trials = [];

    public double Work { get; private set; }

    private double FirstBudget => Math.ScaleB(ErrorBudget, plan.StepBits) - slackLsb;

    public static bool Accepts(DatapathProof proof, FixedPointOptions options) =>
        proof.IsWellConditioned
        && proof.ProvesSilence
        && proof.NoiseLsb <= options.MaxPredictedNoiseLsb
        && proof.Ranges.All(range => range.Bits <= 64);

    public (Datapath Datapath, DatapathProof Proof) Run()
    {
        (Datapath datapath, DatapathProof proof) = WithWholeProducts();
        CostModel costs = options.Costs;
        IEnumerable<double> budgets = NarrowingShares.Select(share => share * FirstBudget);
        foreach (Datapath narrow in costs.CheaperForms(datapath, proof, budgets))
        {
            var own = new DatapathProof(narrow, DatapathProof.Quick);
            Work += own.Work;
            if (
                Accepts(own, options)
                && costs.Of(KernelChain.Of(narrow, own)).Total < costs.Of(KernelChain.Of(datapath, proof)).Total
            )
            {
                return (narrow, own);
            }
        }

        return (datapath, proof);
    }

    private (Datapath Datapath, DatapathProof Proof) WithWholeProducts()
    {
        int stepBits = plan.StepBits;
        ConstantForm constants =
            options.WordBits is null ? ConstantForm.Short
            : options.Costs.CostGrowsWithCoefficientBits ? ConstantForm.Positive
            : ConstantForm.Filled;
        var arithmetic = new Arithmetic(DoubleWords: false, plan.Truncates, constants)
        {
            LongestChain = options.Costs.UsesOnlyAdders ? plan.LongestChain : null,
        };
        double outputVariance = Math.ScaleB(FixedPointOptions.RoundingVariance, 2 * stepBits),
            allowedVariance = Math.Pow(options.MaxPredictedNoiseLsb, 2) - outputVariance;
        StageFormat[] formats =
        [
            .. network.NominalScales.Select(scale => new StageFormat(scale + TrialFractionBits, DoubleWords: false)),
        ];
        double budget = FirstBudget;
        for (int trial = 0; ; trial++)
        {
            Datapath datapath = network.Build(options.SampleBits, formats, arithmetic, stepBits) with
            {
                SlackLsb = slackLsb,
            };
            var proof = new DatapathProof(datapath, DatapathProof.Quick);
            Work += proof.Work;
            if (trial > 0 && Accepts(proof, options))
            {
                return (datapath, proof);
            }

            foreach ((int stage, StageFormat format) in formats.Index())
            {
                _trials[(stage, format.DoubleWords)] = new StageTrial(
                    datapath,
                    proof,
                    formats,
                    stage,
                    options.WordBits - plan.SpareBits
                );
            }

            // Noise falls in proportion to the error bound, and is never more than it.
            double variance = (proof.NoiseLsb * proof.NoiseLsb) - outputVariance;
            double quietEnough =
                variance > 0
                    ? Math.Sqrt(allowedVariance) * Math.Max(proof.StageErrors.Sum() / Math.Sqrt(variance), 1)
                    : budget;
            budget = Math.Min(budget, quietEnough) * (trial < 2 ? 1 : 0.7);
            StageFormat[] next = Fit(formats.Length, budget);
            if (
                trial == MaxTrials
                || !proof.IsWellConditioned
                || !(budget > 0)
                || (next.SequenceEqual(formats) && next.All(format => format.DoubleWords))
            )
            {
                throw Refusal(proof);
            }

            formats = next;
        }
    }

    private CannotMeetException Refusal(DatapathProof proof) =>
        !proof.IsWellConditioned
            ? new(
                "sample_rate",
                "this structure magnifies rounding errors too much for its ranges to be proved",
                "Lower the sample rate or the order, or widen the band."
            )
        : slackLsb > Math.ScaleB(ErrorBudget, plan.StepBits - 1)
            ? new(
                "sample_bits",
                Invariant($"double precision describes this filter only to {Quantity.Rounded(slackLsb, 2)} ")
                    + Invariant($"LSB of a {options.SampleBits}-bit sample, too coarsely for an error bound"),
                "Lower sample_bits, the order or the sample rate."
            )
        : proof.LimitCycleLsb == 0 && proof.NoiseLsb > options.MaxPredictedNoiseLsb
            ? FixedPointOptions.RoundingIsTooLoud(proof.NoiseLsb)
        : new(
            proof.ProvesSilence && proof.NoiseLsb > options.MaxPredictedNoiseLsb ? "max_noise" : "sample_bits",
            Invariant($"64-bit words are too short for this filter with {options.SampleBits}-bit samples: ")
                + Invariant($"the error can reach {Quantity.Rounded(proof.ErrorBoundLsb, 3)} LSB (at most ")
                + Invariant($"{1L << plan.StepBits}), and the noise is {Quantity.Rounded(proof.NoiseLsb, 3)} LSB ")
                + Invariant($"rms (at most {options.MaxNoiseLsb})"),
            "Lower sample_bits, the gain, the order or the sample rate."
        );

    private StageTrial Single(int stage) => _trials[(stage, false)];

    private StageFormat[] Fit(int count, double budget)
    {
        int[] all = [.. Enumerable.Range(0, count)],
            scales = [.. all.Select(i => Single(i).HighestSingle)];
        StageTrial TrialAt(int i, int scale) =>
            _trials.GetValueOrDefault((i, scale > Single(i).HighestSingle)) ?? Single(i);
        double ErrorAt(int i, int scale) => TrialAt(i, scale).ErrorAt(scale);
        double Error(int i) => ErrorAt(i, scales[i]);
        bool TryScale(int[] stages, int scale)
        {
            bool fits =
                stages.All(i => scale >= Single(i).Lowest)
                && all.Sum(Error) + stages.Sum(i => ErrorAt(i, scale) - Error(i)) <= budget;
            Array.ForEach(fits ? stages : [], i => scales[i] = scale);
            return fits;
        }

        foreach (int i in all.OrderByDescending(Error).ToArray().TakeWhile(_ => all.Sum(Error) > budget))
        {
            scales[i] = TrialAt(i, int.MaxValue).HighestDouble;
        }

        if (options.WordBits is null)
        {
            // In hardware every bit costs, so drop whichever adds the least error until the budget is spent.
            while (all.OrderBy(Error).Any(i => TryScale([i], scales[i] - 1))) { }
        }
        else if (!plan.FillsWords)
        {
            // On a processor bits are free but a shift is not, so neighbours share a scale where the budget allows.
            int[] Run(int from, int direction) =>
                [
                    .. all.Select(k => from + (direction * k))
                        .TakeWhile(i => i >= 0 && i < count && scales[i] == scales[from]),
                ];
            foreach (int i in all.Skip(1).OrderBy(i => Math.Abs(scales[i] - scales[i - 1])).ToArray())
            {
                TryScale(scales[i] > scales[i - 1] ? Run(i, 1) : Run(i - 1, -1), Math.Min(scales[i], scales[i - 1]));
            }
        }

        return
        [
            .. all.Select(i => Math.Max(scales[i], Single(i).Lowest))
                .Select((scale, i) => new StageFormat(scale, DoubleWords: scale > Single(i).HighestSingle)),
        ];
    }
}
