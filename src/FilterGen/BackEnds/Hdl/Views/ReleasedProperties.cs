using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Kernels;
using FilterGen.Emit;

namespace FilterGen.BackEnds.Hdl.Views;

// A user's template_folder may hold copies of released templates, which read the properties in this file. Do not remove
// one or change its meaning. This is the only file outside Kernels/ that names a kind of kernel; add nothing to it for
// a new kind, whose templates read input_stage or block.macro.

/// <content>Properties that released templates read.</content>
internal sealed partial class HdlView : IWithholdingView
{
    ImmutableDictionary<string, string> IWithholdingView.Withheld =>
        WidthProperties.Withheld(new(InputBits, OutputBits), "sample_bits", "sample_top", "sample_range");

    public int SampleBits => OutputBits;

    public int SampleTop => OutputTop;

    public string SampleRange => OutputRange;

    public bool Wakes => NeedsResetAtPowerUp;

    /// <summary>The length of the delay line; 0 without one.</summary>
    public int Lag => (InputStage as DelayLineView)?.Length ?? 0;

    public int LastPlace => Lag - 1;

    public int PlaceTop => Counter.BitsFor(Lag) - 1;

    /// <summary>
    /// The loop over the taps; null for none. Its built-in templates read this too, since a user's template may include
    /// them where there is no variable called block.
    /// </summary>
    public TapLoopView? Convolution => Vhdl.Blocks.Select(block => block.Macro).OfType<TapLoopView>().FirstOrDefault();
}

/// <content>Properties that released templates read.</content>
internal sealed partial record BlockView
{
    /// <summary>Whether it starts with the loop over the taps.</summary>
    public bool Convolves => Macro is TapLoopView;
}

/// <content>Properties that released templates read.</content>
internal sealed partial class SerialView
{
    public bool IsFir => _program is TapProgram;
}
