using FilterGen.BackEnds.C.Costs;
using FilterGen.Design.Requests;
using FilterGen.Emit;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.Targets;

namespace FilterGen.BackEnds.C.Views;

/// <summary>The templates of a helper: the core's own, and its twin in portable C.</summary>
internal sealed record CoreHelper(string Own, string Portable);

/// <summary>
/// A stage as a function, with the names of what it takes and gives, and its call for the sample j of a block.
/// </summary>
internal sealed record CSection(StageView Stage, string Input, string Output, string Call);

/// <summary>What the C templates show.</summary>
internal sealed class CView
{
    private const string FreeRegisters = "free_registers";

    public CView(
        string name,
        FilterRequest design,
        FixedPointFilter filter,
        string? intrinsics,
        TargetFile target,
        ProcessorCosts costs
    )
    {
        Datapath datapath = filter.Datapath;
        var pricer = new ProcessorPricer(costs, filter.Chain);
        var expressions = new CExpressions(name, filter, costs);
        (Name, Macro, TargetDescription, SampleBits) = (
            name,
            name.ToUpperInvariant(),
            target.Description,
            datapath.SampleBits
        );
        Banner = Commentary.AsBuilt(name, design, filter.Design, filter.Quantised);
        Guarantees = Commentary.Guarantees(filter);
        Structure = filter.Structure.Description;
        (SampleMin, SampleMax) = (
            CExpressions.Literal((long)datapath.SampleRange.Min),
            CExpressions.Literal((long)datapath.SampleRange.Max)
        );

        (Lag, IsCompact, OutputShift) = (
            filter.Chain.Delay,
            costs.Style.IsCompact,
            datapath.Nodes[datapath.LinearOutput].Constant
        );
        FitsSample = Invariant($"(uint32_t)x + {1L << (SampleBits - 1)}u <= {(1L << SampleBits) - 1}u");
        Convolution = pricer.Loop is { } kernel
            ? new(filter.Chain.Front.OfType<ConvolutionKernel>().Single(), kernel, expressions, costs.Style)
            : null;
        Stages = [.. datapath.Stages.Select(stage => Lay(datapath, stage, expressions))];
        States = [.. Stages.SelectMany(stage => stage.States)];

        // The proofs assume the sample width, which the C type does not enforce unless it is the same.
        string Clipped(string input) => ClipsInput ? expressions.Clip(new Expression(input, 32)).Text : input;
        string Entered(string input) => Lag > 0 ? $"{name}_delay(state, {Clipped(input)})" : Clipped(input);
        string Call(string memory, string input)
        {
            string state = States.IsEmpty ? "" : memory + ", ";
            string sample = Convolution is null ? Entered(input) : $"{name}_convolve(state, {Entered(input)})";
            return $"{name}_next({state}{sample})";
        }

        string own = Lag > 0 ? "&state->sections" : "state";
        BySection = !pricer.GoesBySection
            ? null
            :
            [
                .. datapath.Stages.Zip(Stages, (stage, view) =>
                    new CSection(
                        view,
                        datapath.Nodes[stage.Inputs[0]].Name!,
                        datapath.Nodes[stage.Outputs[0]].Name!,
                        $"{name}_{view.Name}({(view.States.IsEmpty ? "" : own + ", ")}{(stage.Inputs[0] == 0 ? Entered("in[j]") : "block[j]")})"
                    )
                ),
            ];

        (string looped, int unroll) = (CopiesStates ? "&s" : own, pricer.Unroll);
        (StepCall, LoopCall, UnrolledCalls) = (
            Call(own, "sample"),
            Call(looped, "in[i]"),
            [.. Enumerable.Range(0, unroll).Select(i => Call(looped, Invariant($"in[{i}]")))]
        );
        BlockInput = (ClipsInput ? ToSample : "") + Clipped("in[outputs - 1 - j]");

        Intrinsics = intrinsics;
        CoreHelper Helper(string helper) =>
            new($"{Path.ChangeExtension(Intrinsics, null)}/{helper}.sbn", $"c/helpers/{helper}.sbn");
        bool IsCores(CoreHelper helper) => Intrinsics is not null && target.TemplateFiles.Has(helper.Own);
        Hint =
            (unroll > 1 || Convolution?.Outputs > 1) && IsCores(Helper(FreeRegisters))
                ? expressions.Call(FreeRegisters, "").Text
                : null;
        CoreHelper[] helpers = [.. expressions.Helpers.Select(Helper)];
        CoreHelpers = [.. helpers.Where(IsCores)];
        PortableHelpers = [.. helpers.Except(CoreHelpers).Select(helper => helper.Portable)];
    }

    public string Name { get; }

    public string Macro { get; }

    public string TargetDescription { get; }

    public ImmutableArray<string> Banner { get; }

    public ImmutableArray<string> Guarantees { get; }

    public ImmutableArray<string> Structure { get; }

    public int SampleBits { get; }

    public string SampleType => SampleBits > 16 ? "int32_t" : "int16_t";

    public string SampleMin { get; }

    public string SampleMax { get; }

    public bool ClipsInput => SampleBits is not (16 or 32);

    /// <summary>The cast that makes a sample of a word which is known to fit.</summary>
    public string ToSample => SampleBits > 16 ? "" : "(int16_t)";

    /// <summary>A test of whether a word x does.</summary>
    public string FitsSample { get; }

    /// <summary>The bits that the output's rounding drops, where that is its last step.</summary>
    public long OutputShift { get; }

    /// <inheritdoc cref="CodeStyle.IsCompact"/>
    public bool IsCompact { get; }

    /// <summary>What goes before a helper's type.</summary>
    public string Inline => IsCompact ? "static inline" : $"{Macro}_INLINE";

    /// <summary>Beside a delay line the states have a structure of their own, which is small enough to copy.</summary>
    public string MemoryType => Lag > 0 ? $"{Name}_sections" : $"{Name}_state";

    public string MemoryPath => Lag > 0 ? "sections." : "";

    public bool CopiesStates => !IsCompact && !States.IsEmpty && BySection is null;

    /// <summary>
    /// The stages as functions of their own, where a block goes through them one at a time; otherwise null.
    /// </summary>
    public IReadOnlyList<CSection>? BySection { get; }

    /// <summary>
    /// One sample's way through the filter: in NAME_step, in a plain loop, and at each place of an unrolled one.
    /// </summary>
    public string StepCall { get; }

    /// <inheritdoc cref="StepCall"/>
    public string LoopCall { get; }

    /// <inheritdoc cref="StepCall"/>
    public ImmutableArray<string> UnrolledCalls { get; }

    public string BlockInput { get; }

    /// <summary>A call that goes before each sample or block of a fast loop; null on a core that needs none.</summary>
    public string? Hint { get; }

    /// <inheritdoc cref="Kernel.Delay"/>
    public int Lag { get; }

    public int LastPlace => Lag - 1;

    /// <summary>False for a plain gain.</summary>
    public bool Remembers => Lag > 0 || Convolution is not null || !States.IsEmpty;

    public ImmutableArray<StageView> Stages { get; }

    /// <summary>What the first stage starts with; null for none.</summary>
    public CConvolution? Convolution { get; }

    /// <summary>In the order of <see cref="Datapath.Delays"/>.</summary>
    public ImmutableArray<Assignment> States { get; }

    /// <summary>
    /// The template of the #if under which <see cref="CoreHelpers"/> apply; null for portable C alone.
    /// </summary>
    public string? Intrinsics { get; }

    public ImmutableArray<CoreHelper> CoreHelpers { get; }

    /// <summary>The templates of the other helpers that are called.</summary>
    public ImmutableArray<string> PortableHelpers { get; }

    private static StageView Lay(Datapath datapath, Stage stage, CExpressions expressions)
    {
        List<Assignment> values =
        [
            .. datapath
                .ValuesOf(stage)
                .Where(i => i != expressions.RoundingProduct)
                .Select(i => new Assignment(
                    datapath.Nodes[i].Name!,
                    expressions.TypeOf(i),
                    expressions.Define(i).Text
                )),
        ];
        List<Assignment> states = [];
        List<int> assigned = [];
        foreach (int delay in datapath.DelaysOf(stage))
        {
            Node node = datapath.Nodes[delay];
            var update = new Assignment(node.Name!, expressions.TypeOf(delay), expressions.Use(node.A).Text);

            // C assigns in turn, so a value that reads an earlier state is taken before that state changes.
            if (NamedValuesIn(datapath, node.A).Any(assigned.Contains))
            {
                values.Add(update with { Name = $"{update.Name}_next" });
                update = update with { Value = values[^1].Name };
            }

            states.Add(update);
            assigned.Add(delay);
        }

        return new StageView(stage.Name, stage.Comment, [.. values], [.. states]);
    }

    /// <summary>
    /// The named nodes that a node's expression reads. Those without a name are written out in place.
    /// </summary>
    private static IEnumerable<int> NamedValuesIn(Datapath datapath, int node) =>
        datapath.Nodes[node].Name is null
            ? datapath.Nodes[node].Operands.SelectMany(operand => NamedValuesIn(datapath, operand))
            : [node];
}
