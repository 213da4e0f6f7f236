using FilterGen.BackEnds.C.Kernels;
using FilterGen.Emit;

namespace FilterGen.BackEnds.C.Views;

// These properties are kept for the templates of the first release, which users may have copied and changed. Those name
// the delay line and the convolution one by one. Add nothing here: a new template reads Kernels and GraphState.
internal sealed partial record CView : IWithholdingView
{
    ImmutableDictionary<string, string> IWithholdingView.Withheld =>
        WidthProperties.Withheld(new(InputBits, SampleBits), "sample_type", "to_sample");

    public string SampleType => OutputType;

    public string ToSample => ToOutput;

    /// <summary>The length of the delay line; 0 for none.</summary>
    public int Lag => Kernels.OfType<DelayView>().Sum(delay => delay.Length);

    /// <inheritdoc cref="DelayView.LastPlace"/>
    public int LastPlace => Lag - 1;

    /// <summary>
    /// The first convolution; null for none. The built-in c/convolution.sbn, c/convolution-block.sbn, c/taps.sbn and
    /// c/blocks.sbn read it too, because a released c/source.sbn includes them without an argument.
    /// </summary>
    public ConvolutionView? Convolution => Kernels.OfType<ConvolutionView>().FirstOrDefault();

    /// <summary>The type of the graph's states, which beside a delay line is nested even if there are none.</summary>
    public string MemoryType => ReleasedState.Type;

    /// <summary>What goes before the name of one of those states, as a member of NAME_state.</summary>
    public string MemoryPath => ReleasedState.Path;

    private GraphState ReleasedState => Lag > 0 ? GraphState with { IsNested = true } : GraphState;
}
