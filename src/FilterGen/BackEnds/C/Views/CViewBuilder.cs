using FilterGen.BackEnds.C.Costs;
using FilterGen.BackEnds.C.Expressions;
using FilterGen.BackEnds.C.Kernels;
using FilterGen.Design.Requests;
using FilterGen.Emit;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.BackEnds.C.Views;

/// <summary>Writes a filter's C, in the pieces that the templates lay out.</summary>
internal static class CViewBuilder
{
    private const string HintHelper = "free_registers";

    public static CView Build(
        string name,
        FilterRequest request,
        FixedPointFilter filter,
        ProcessorCosts costs,
        HelperLibrary library,
        string targetDescription,
        int? channels
    )
    {
        Datapath datapath = filter.Datapath;
        CodePlan plan = ProcessorPricer.Plan(filter.Chain, costs.Prices, costs.Layout);
        var writer = new CWriter(name, costs.Layout.HidesConstants);
        var expressions = new GraphExpressions(filter.Chain.Graph, costs.Prices, writer);
        var stageWriter = new StageWriter(datapath, expressions);
        var calls = new SampleCalls(plan.Kernels, datapath.Widths, expressions.TypeOf(0), writer);

        ImmutableArray<KernelView> kernels =
        [
            .. plan.Kernels.Select(kernel => kernel.BuildView(writer)).OfType<KernelView>(),
        ];
        ImmutableArray<StageView> stages = [.. datapath.Stages.Select(stageWriter.Write)];

        bool hasStates = !datapath.Delays.IsEmpty;
        var state = new GraphState(name, IsNested: hasStates && !kernels.IsEmpty);
        bool copiesStates = hasStates && !costs.Layout.IsCompact && !plan.GoesBySection;
        string? stateInStep = hasStates ? state.Address : null;
        string? stateInLoop = copiesStates ? "&s" : stateInStep;

        CText stepCall = calls.ThroughFilter("sample", stateInStep);
        CText? hint = plan.SamplesPerTurn > 1 && library.HasOwn(HintHelper) ? writer.CallHelper(HintHelper).Code : null;

        // Every call takes a sample the same way, so the step's helpers are those of them all.
        ImmutableSortedSet<string> helpers = kernels
            .SelectMany(kernel => kernel.Helpers)
            .Concat(stages.SelectMany(stage => stage.Helpers))
            .Concat(stepCall.Helpers)
            .Concat(hint?.Helpers ?? [])
            .ToImmutableSortedSet(StringComparer.Ordinal);

        return new()
        {
            Name = name,
            TargetDescription = targetDescription,
            Banner = Commentary.AsBuilt(name, request, filter.Design, filter.Quantised),
            Guarantees = Commentary.Guarantees(filter),
            Structure = filter.Structure.Description,

            SampleBits = datapath.SampleBits,
            SampleMin = CWriter.Literal((long)datapath.SampleRange.Min),
            SampleMax = CWriter.Literal((long)datapath.SampleRange.Max),
            InputBits = datapath.Widths.Input,
            InputMin = CWriter.Literal((long)datapath.InputRange.Min),
            InputMax = CWriter.Literal((long)datapath.InputRange.Max),
            ClipsInput = calls.ClipsInput,
            FitsInput = FitsSample(datapath.Widths.Input),
            FitsSample = FitsSample(datapath.SampleBits),
            OutputShift = datapath.Nodes[datapath.LinearOutput].Constant,
            IsCompact = costs.Layout.IsCompact,

            Kernels = kernels,
            HasHeavyKernel = plan.Kernels.Any(kernel => kernel.IsHeavy),
            GraphInput = new(datapath.Input.Name, expressions.TypeOf(0).Name, OutputMeaning(kernels)),
            Stages = stages,
            States = [.. stages.SelectMany(stage => stage.States)],
            GraphState = state,
            CopiesStates = copiesStates,
            BySection = plan.GoesBySection ? [.. datapath.Stages.Zip(stages, Section)] : null,

            StepCall = stepCall.Text,
            LoopCall = InLoop("in[i]"),
            UnrolledCalls = [.. Enumerable.Range(0, plan.Unroll).Select(i => InLoop(Invariant($"in[{i}]")))],
            Frames = channels is { } count ? Frames(count) : null,
            BlockInput = calls.BlockInput().Text,
            AfterBlock = kernels.IsEmpty ? "" : calls.AfterFirstKernel("ready[j]", stateInStep).Text,
            Hint = hint?.Text,

            Intrinsics = library.Intrinsics,
            CoreHelpers = [.. helpers.Where(library.HasOwn).Select(library.TemplatesOf)],
            PortableHelpers = [.. helpers.Where(helper => !library.HasOwn(helper)).Select(HelperLibrary.PortablePath)],
        };

        string InLoop(string input) => calls.ThroughFilter(input, stateInLoop).Text;

        SectionView Section(Stage stage, StageView body) =>
            new(
                body,
                stageWriter.NameOf(stage.Inputs[0]),
                stageWriter.NameOf(stage.Outputs[0]),
                InSection(stage, body, "in[j]")
            );

        string InSection(Stage stage, StageView body, string source) =>
            calls.ThroughSection(body, isFirst: stage.Inputs[0] == 0, source, state).Text;

        FramesView Frames(int count)
        {
            var loop = FramePlan.Choose(count, plan, datapath.Delays.Length, costs);
            var frames = new FramesWriter(loop, calls, writer);

            // The hint within NAME_next comes after the load, where it would evict the sample and its offset. A lone
            // state needs none.
            bool hasOwnGraph = hint is not null && plan.Unroll > 1 && !plan.GoesBySection;
            bool hasLoneState = datapath.Delays.Length == 1 && kernels.IsEmpty;
            string? earlyHint = hasOwnGraph && !hasLoneState ? hint?.Text : null;
            return new(loop)
            {
                HasOwnGraph = hasOwnGraph,
                Turn = frames.Turn(hasOwnGraph ? "advance" : "next", stateInLoop, earlyHint),
                FarOffsets = frames.FarOffsets,
                SectionCalls = plan.GoesBySection
                    ? [.. datapath.Stages.Zip(stages, (stage, body) => InSection(stage, body, "in[j * stride]"))]
                    : [],
            };
        }
    }

    /// <summary>An unsigned offset moves the samples' range to start at 0, so one comparison tests both ends.</summary>
    public static string FitsSample(int bits) => Invariant($"(uint32_t)x + {1L << (bits - 1)}u <= {(1L << bits) - 1}u");

    private static string? OutputMeaning(ImmutableArray<KernelView> kernels) =>
        kernels.Select(kernel => kernel.OutputMeaning).OfType<string>().LastOrDefault();
}
