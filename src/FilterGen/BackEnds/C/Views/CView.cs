using FilterGen.BackEnds.C.Expressions;
using FilterGen.BackEnds.C.Kernels;
using FilterGen.BackEnds.C.Prices;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.C.Views;

/// <summary>
/// What the C templates show, as <see cref="CViewBuilder"/> makes it. Users' templates read these names, so they must
/// stay.
/// </summary>
internal sealed partial record CView
{
    public required string Name { get; init; }

    /// <summary>What the name of each macro starts with.</summary>
    public string Macro => Name.ToUpperInvariant();

    public required string TargetDescription { get; init; }

    /// <summary>Lines of comment that say what the filter is.</summary>
    public required ImmutableArray<string> Banner { get; init; }

    /// <summary>Lines of comment that say what is proved of it.</summary>
    public required ImmutableArray<string> Guarantees { get; init; }

    /// <summary>Lines of comment that say how it is computed.</summary>
    public required ImmutableArray<string> Structure { get; init; }

    /// <summary>The width of the output.</summary>
    public required int SampleBits { get; init; }

    public string OutputType => CType.ForStorage(SampleBits).Name;

    public required string SampleMin { get; init; }

    public required string SampleMax { get; init; }

    public required int InputBits { get; init; }

    public string InputType => CType.ForStorage(InputBits).Name;

    public required string InputMin { get; init; }

    public required string InputMax { get; init; }

    /// <summary>Whether the input and the output have one C type, so that one array can hold both.</summary>
    public bool WorksInPlace => InputType == OutputType;

    /// <inheritdoc cref="SampleCalls.ClipsInput"/>
    public required bool ClipsInput { get; init; }

    /// <summary>The cast that makes an input of a word which is known to fit.</summary>
    public string ToInput => CType.ForStorage(InputBits).CastFromWord;

    /// <summary>The same for an output.</summary>
    public string ToOutput => CType.ForStorage(SampleBits).CastFromWord;

    /// <summary>A test of whether a word x fits the input.</summary>
    public required string FitsInput { get; init; }

    /// <summary>A test of whether a word x fits the output.</summary>
    public required string FitsSample { get; init; }

    /// <summary>The bits that the output's rounding drops, where that is its last step.</summary>
    public required long OutputShift { get; init; }

    /// <inheritdoc cref="CodeLayout.IsCompact"/>
    public required bool IsCompact { get; init; }

    /// <summary>What goes before a helper's type.</summary>
    public string Inline => IsCompact ? "static inline" : $"{Macro}_INLINE";

    /// <summary>The kernels ahead of the graph, in order.</summary>
    public required ImmutableArray<KernelView> Kernels { get; init; }

    /// <summary>Whether one of them does most of the arithmetic, and needs the registers.</summary>
    public required bool HasHeavyKernel { get; init; }

    /// <inheritdoc cref="KernelView.BlockLoop"/>
    public string? BlockLoop => Kernels.Select(kernel => kernel.BlockLoop).OfType<string>().FirstOrDefault();

    /// <summary>What NAME_next takes.</summary>
    public required GraphInputView GraphInput { get; init; }

    /// <summary>The stages of the graph.</summary>
    public required ImmutableArray<StageView> Stages { get; init; }

    /// <summary>The states of the graph, in the order of <see cref="Datapath.Delays"/>.</summary>
    public required ImmutableArray<Assignment> States { get; init; }

    /// <summary>Where those states are kept.</summary>
    public required GraphState GraphState { get; init; }

    /// <summary>Whether the filter has any state. A plain gain has none.</summary>
    public bool Remembers => !Kernels.IsEmpty || !States.IsEmpty;

    /// <summary>Whether NAME_process works on a local copy of the graph's states.</summary>
    public required bool CopiesStates { get; init; }

    /// <summary>
    /// The stages as functions of their own, where a block goes through them one at a time; otherwise null.
    /// </summary>
    public required IReadOnlyList<SectionView>? BySection { get; init; }

    /// <summary>The call that takes the sample of NAME_step through the filter.</summary>
    public required string StepCall { get; init; }

    /// <summary>The call that takes in[i] through the filter, in a plain loop.</summary>
    public required string LoopCall { get; init; }

    /// <summary>The call at each place of an unrolled loop.</summary>
    public required ImmutableArray<string> UnrolledCalls { get; init; }

    /// <summary>NAME_process_frames; null without the key channels.</summary>
    public required FramesView? Frames { get; init; }

    /// <summary>The input j of NAME_block, counted back from the newest.</summary>
    public required string BlockInput { get; init; }

    /// <summary>The call that takes ready[j], an output of a kernel that takes blocks, through the rest.</summary>
    public required string AfterBlock { get; init; }

    /// <summary>A call that goes before each sample or block of a fast loop; null where none is needed.</summary>
    public required string? Hint { get; init; }

    /// <summary>
    /// The template of the #if under which <see cref="CoreHelpers"/> apply; null for portable C alone.
    /// </summary>
    public required string? Intrinsics { get; init; }

    /// <summary>The helpers that are called, and that the processor has its own templates for.</summary>
    public required ImmutableArray<HelperTemplates> CoreHelpers { get; init; }

    /// <summary>The templates of the other helpers that are called.</summary>
    public required ImmutableArray<string> PortableHelpers { get; init; }
}
