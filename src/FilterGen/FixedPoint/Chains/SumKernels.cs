using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.FixedPoint.Taps;

namespace FilterGen.FixedPoint.Chains;

/// <summary>Adds the exact kernels of a chain's front: convolutions and running sums.</summary>
internal sealed class SumKernels(FixedPointOptions options)
{
    // A processor keeps a convolution's inputs in single words.
    private const int MaxHistoryBits = 32;

    // A stage's taps do not depend on what the kernel reads, so they are searched for once.
    private readonly Dictionary<StageDesign, FixedPointFilter> _alone = [];

    /// <summary>Adds an FIR stage or a moving average as a kernel of its own.</summary>
    public FrontDraft Add(FrontDraft draft, StageDesign stage)
    {
        if (stage.Design.Coefficients is Boxcar boxcar)
        {
            return AddRunningSum(draft, stage, boxcar);
        }

        if (!_alone.TryGetValue(stage, out FixedPointFilter? alone))
        {
            alone = stage.Stage.Attempt(() => RoundTaps(stage.Filter));
            _alone[stage] = alone;
        }

        return AddConvolution(
            draft,
            alone,
            [alone.Design == stage.Design ? stage : StageDesign.Of(stage.Stage, alone.Design)]
        );
    }

    /// <summary>Adds several such stages as one convolution.</summary>
    public FrontDraft AddMerged(FrontDraft draft, StageDesign[] stages)
    {
        static StageDesign AsTaps(StageDesign stage) =>
            stage.Design.Coefficients is Boxcar boxcar
                ? stage with
                {
                    Design = new DirectDesign(boxcar.ToFir(), stage.Design.GainDb, stage.Design.Grid),
                }
                : stage;

        var request = new ChainFilter([.. stages.Select(stage => stage.Stage)]);
        ChainDesign product = ChainDesign.Of([.. stages.Select(AsTaps)]);
        FixedPointFilter merged = RoundTaps(new(request, product));

        // Where the search took another design, its stages take the place of those that differ.
        IEnumerable<StageDesign> built = ((ChainDesign)merged.Design).Stages.Select(
            (stage, index) => stage == product.Stages[index] ? stages[index] : stage
        );
        return AddConvolution(draft, merged, [.. built]);
    }

    private static string Numbers(StageDesign[] stages)
    {
        string[] numbers =
        [
            .. stages.Select(stage => stage.Stage.Number).Order().Select(number => Invariant($"{number}")),
        ];
        return numbers is [var only]
            ? $"Stage {only} is"
            : $"Stages {string.Join(", ", numbers[..^1])} and {numbers[^1]} are";
    }

    private FixedPointFilter RoundTaps(DesignedFilter filter) =>
        new FirSearch(filter, (DirectDesign)filter.Design, options).Run();

    private FrontDraft AddConvolution(FrontDraft draft, FixedPointFilter alone, StageDesign[] stages)
    {
        Front front = draft.Front;
        ConvolutionKernel rounded = alone.Chain.Front.OfType<ConvolutionKernel>().Single();
        var kernel = new ConvolutionKernel(
            rounded.Sum,
            front.Output,
            rounded.FractionBits,
            front.NextSuffix<ConvolutionKernel>()
        );
        RequireWidth(kernel.Input, MaxHistoryBits);
        RequireWidth(kernel.Output, Datapath.MaxWordBits);
        Front longer = front.Then(
            kernel,
            kernel.Output,
            alone.Quantised,
            Invariant(
                $"{Numbers(stages)} an exact sum of products, where h is the taps over 2^{rounded.FractionBits}:"
            ),
            $"  {alone.Quantised.Convention}"
        );
        draft = draft.Then(longer, stages, gain: 1, alone.Fidelity.Db);
        return stages.Any(stage => stage.Filter.HasOwnLimits)
            ? draft with
            {
                OwnLimits = draft.OwnLimits.Add(alone.Response),
            }
            : draft;
    }

    private FrontDraft AddRunningSum(FrontDraft draft, StageDesign stage, Boxcar boxcar)
    {
        Front front = draft.Front;
        var kernel = new RunningSumKernel(boxcar.Length, front.Output, front.NextSuffix<RunningSumKernel>());
        RequireWidth(kernel.Output, Datapath.MaxWordBits);
        double tap = Math.ScaleB(1, kernel.Input.FractionBits - kernel.Output.FractionBits);
        Front longer = front.Then(
            kernel,
            kernel.Output,
            boxcar with
            {
                Tap = tap,
            },
            "The moving average is a running sum, which is exact and so never drifts:",
            Invariant($"  y[n] = y[n-1] - x[n-{boxcar.Length}] + x[n]")
        );
        return draft.Then(longer, [stage], boxcar.Tap / tap, Fidelity.ExactDb);
    }

    private void RequireWidth(GraphInput signal, int maxBits)
    {
        if (signal.Range.Bits > maxBits)
        {
            throw new CannotMeetException(
                options.Widths.OutputKey,
                Invariant($"with {options.Widths}, a sum between the stages needs {signal.Range.Bits} bits, ")
                    + Invariant($"and {maxBits} is the most there"),
                $"Lower {options.Widths.OutputKey} or the gain, or use fewer stages."
            );
        }
    }
}
