using FilterGen.BackEnds.C.Costs;

namespace FilterGen.BackEnds.C.Views;

/// <summary>What the templates in c/frames show of NAME_process_frames.</summary>
internal sealed class FramesView(FramePlan plan)
{
    /// <inheritdoc cref="FramePlan.Channels"/>
    public int Channels => plan.Channels;

    /// <summary>The template that defines the function.</summary>
    public string Template =>
        plan.Loop switch
        {
            FrameLoop.Whole => "c/frames/whole.sbn",
            FrameLoop.Buffered => "c/frames/buffered.sbn",
            _ => "c/frames/channel.sbn",
        };

    /// <summary>Whether NAME_channel takes its stride as an argument, so that NAME_process can call it too.</summary>
    public bool SharesLoop => plan.Loop == FrameLoop.Shared;

    /// <inheritdoc cref="FramePlan.BufferLength"/>
    public int BufferLength => plan.BufferLength;

    /// <inheritdoc cref="FramePlan.Unroll"/>
    public int Unroll => plan.Unroll;

    /// <summary>Whether the loop calls NAME_advance, a copy of NAME_next without the hint.</summary>
    public required bool HasOwnGraph { get; init; }

    /// <summary>The statements of a turn of NAME_channel's loop.</summary>
    public required ImmutableArray<string> Turn { get; init; }

    /// <inheritdoc cref="FramesWriter.FarOffsets"/>
    public required ImmutableArray<int> FarOffsets { get; init; }

    /// <summary>Each stage's call for the sample j of a turn, where the loop goes by section.</summary>
    public required ImmutableArray<string> SectionCalls { get; init; }
}
